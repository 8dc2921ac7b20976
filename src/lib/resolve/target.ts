import { CliError } from "../base/errors.ts";
import { parseSentryUrl, unwrap, unwrapId, wrongPage } from "./url.ts";

/** What a target argument says, before any look-up. Names are kept as typed, and may be globs. */
export type Target = {
  site?: string;
  org?: string;
  projects: string[];
  /** One word with no slash, which may also be an org. */
  bare?: true;
};

export const isGlob = (name: string) => /[*?]/.test(name);

export function matchesGlob(name: string, glob: string): boolean {
  const pattern = glob
    .replace(/[^\w*?]/g, "\\$&")
    .replace(/\*+/g, ".*")
    .replaceAll("?", ".");
  return new RegExp(`^${pattern}$`, "i").test(name);
}

/** `source` names the setting that the text came from, where the user did not type it. */
export function parseTarget(pasted: string, source?: string): Target {
  const url = parseSentryUrl(pasted);
  if (url && !url.org) throw wrongPage(url, "an organization or a project");
  if (url) return { site: url.site, org: url.org, projects: url.projects };

  const text = unwrap(pasted);
  const [whole, org, names = ""] = /^(?:([\w-]*)\/)?([\w.*?,\s-]*?)\/?$/.exec(text) ?? [];
  const projects = [...new Set(names.split(",").map((name) => name.trim()))].filter(Boolean);
  if (!whole || (!org && projects.length === 0) || projects.some((name) => /\s|^\.+$/.test(name))) {
    throw new CliError(
      source ? "configuration" : "invalid_value",
      `"${text}"${source ? ` (from ${source})` : ""} does not name an organization or a project.`,
      `Give slugs, as in acme/shop, acme/ or shop.${!source && /\w:\S/.test(text) ? " A search goes after --query." : ""}`,
    );
  }
  if (org) return { org, projects };
  return /^[\w-]+$/.test(text) ? { projects, bare: true } : { projects };
}

const PAGE_NAMES = {
  eventId: "an event",
  traceId: "a trace",
  logId: "a log",
  replayId: "a replay",
  dashboardId: "a dashboard",
};

/** Splits `[org/[project/]]id`, or a URL that holds such an id, into a target for `resolveScope` and the id. */
export function splitScopedId(
  pasted: string,
  kind: keyof typeof PAGE_NAMES,
): { target: string | undefined; id: string } {
  // A dashboard's title may be any text.
  const text = kind === "dashboardId" ? unwrap(pasted) : unwrapId(pasted);
  const url = parseSentryUrl(text);
  if (url) {
    const id = url[kind];
    if (!id) throw wrongPage(url, PAGE_NAMES[kind]);
    return { target: text, id };
  }
  const [, org, project = "", id = text] = /^([\w-]+)\/(?:([\w-]+)\/)?(.+)$/s.exec(text) ?? [];
  return { target: org && `${org}/${project}`, id };
}
