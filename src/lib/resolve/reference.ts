import type { EventChoice } from "../api/events.ts";
import { CliError } from "../base/errors.ts";
import { readId } from "./ids.ts";
import { parseSentryUrl, unwrapId, wrongPage } from "./url.ts";

type Form =
  | { kind: "id"; id: string }
  /** `prefix` is a project's slug or an alias of it, in lower case. */
  | { kind: "short"; prefix: string; suffix: string }
  | { kind: "suffix"; suffix: string }
  | { kind: "first"; sort: "date" | "freq"; project?: string }
  | { kind: "share"; shareId: string }
  | { kind: "event"; eventId: string };

/** What a reference to an issue says, before any look-up. */
export type Reference = Form & EventChoice & { site?: string; org?: string };

function parseForm(name: string, project?: string): Form | undefined {
  if (/^\d+$/.test(name)) return { kind: "id", id: name };
  if (/^@?latest$/i.test(name)) return { kind: "first", sort: "date", project };
  if (/^@most[_-]?frequent$/i.test(name)) return { kind: "first", sort: "freq", project };
  const eventId = readId(name, "event");
  if (eventId) return { kind: "event", eventId };
  const [, prefix = project, counter] = /^(?:([\w-]+)-)?([a-z\d]+)$/i.exec(name) ?? [];
  const suffix = counter?.toUpperCase();
  if (!suffix) return undefined;
  return prefix ? { kind: "short", prefix: prefix.toLowerCase(), suffix } : { kind: "suffix", suffix };
}

function parseText(text: string): Reference | undefined {
  const [, org, project, name = ""] = /^(?:([\w-]+)\/)?(?:([\w-]+)[/#:]|#)?([^/#:]+)$/.exec(text) ?? [];
  const form = parseForm(name, project);
  return form && { ...form, org };
}

export function parseReference(pasted: string): Reference {
  const text = unwrapId(pasted);
  const url = parseSentryUrl(text);
  if (url) {
    const { site, org, issueId, eventId, shareId, environments } = url;
    if (shareId) return { kind: "share", shareId, site, org };
    const form = parseForm(issueId ?? eventId ?? "");
    if (!form) throw wrongPage(url, "an issue");
    return {
      ...form,
      site,
      org,
      ...(eventId && { eventId: eventId.toLowerCase() }),
      ...(environments && { environments }),
    };
  }
  const reference = parseText(text);
  if (reference) return reference;
  throw new CliError(
    "invalid_value",
    `"${text}" is not a reference to an issue.`,
    "Give a short id (SHOP-4K or acme/SHOP-4K), a numeric id, @latest, @most_frequent or the issue's URL.",
  );
}
