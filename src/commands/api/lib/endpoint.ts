import { unescape as percentDecode } from "node:querystring";
import { belongsTo, siteUrl } from "../../../lib/account/site.ts";
import type { Api } from "../../../lib/api/api.ts";
import { CliError } from "../../../lib/base/errors.ts";

/** The whole URL for an endpoint as people write it. Sentry answers 404 without the closing slash. */
export async function endpointUrl(api: Api, endpoint: string): Promise<URL> {
  const written = endpoint.trim();
  const [, base, path = written] = /^(https?:\/\/.+?)\/api\/0(?=[/?]|$)(.*)$/is.exec(written) ?? [];
  if (base) {
    await api.useSite({ url: siteUrl(base, "the endpoint"), source: "the endpoint" });
    // Refuses a host for which there is no token, in a dry run too.
    await api.credential();
  } else if (/^[a-z]+:\/\//i.test(written)) {
    throw new CliError(
      "invalid_value",
      "That URL is not an endpoint, as it has no /api/0/ in it.",
      "Give a path such as organizations/acme/projects/.",
    );
  }
  const site = (await api.site()).url;
  const root = base && URL.canParse(base) && belongsTo(site, base) ? base : site;
  const url = new URL(`${root}/api/0/${path.replace(/^\/*(api\/0(\/|$))?/, "")}`);
  url.pathname = url.pathname.replace(/\/*$/, "/");
  return url;
}

/** Without ids, Sentry changes or deletes every issue that matches, and by default all unresolved ones do. */
export function refuseBlindBulk(method: string, url: URL): void {
  const path = percentDecode(url.pathname).replace(/\/+/g, "/");
  const isIssueList = /\/(organizations|projects\/[^/]+)\/[^/]+\/(issues|groups)\/$/.test(path);
  if (!isIssueList || !["PUT", "DELETE"].includes(method)) return;
  if (url.searchParams.getAll("id").some((id) => id.trim())) return;
  throw new CliError(
    "usage",
    `${method} ${url.pathname} names no issue, so it would ${method === "PUT" ? "change" : "delete"} all that match.`,
    "Put the ids in the endpoint, as in `issues/?id=7001234&id=7001235`.",
  );
}
