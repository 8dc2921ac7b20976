import type { Context } from "../command/context.ts";
import { CliError } from "../command/errors.ts";
import type { Settings } from "./settings.ts";
import { SENTRY_IO, type Site, siteUrl } from "./site.ts";

export type Credential = {
  token: string;
  /** Where it came from, as in "the token from SENTRY_AUTH_TOKEN". */
  source: string;
  /** Tells accounts apart in the look-up cache without revealing the token. */
  account: string;
  /** Extra headers for the site, such as a proxy in front of it demands. */
  headers?: Record<string, string>;
  /** Present when a rejected token can be traded for a new one. */
  renew?(): Promise<Credential>;
};

function siteOf(settings: readonly Settings[]): Site {
  const named = settings.find(({ url }) => url);
  if (!named?.url) return { url: SENTRY_IO, source: "the default" };
  return { url: siteUrl(named.url, named.source("url")), source: named.source("url") };
}

/** The site to talk to when no argument names one. */
export async function configuredSite(context: Context): Promise<Site> {
  return siteOf(await context.settings());
}

/** The token for a site. One that was given for another host is never used. */
export async function requireCredential(context: Context, site: Site): Promise<Credential> {
  const settings = await context.settings();
  const giver = settings.find(({ token }) => token);
  if (!giver?.token) {
    throw new CliError(
      "not_logged_in",
      `Not logged in to ${site.url}.`,
      "Run `sentry auth login`, or set SENTRY_AUTH_TOKEN.",
    );
  }
  const source = giver.source("token");
  const home = siteOf([giver, ...settings.filter(({ trusted }) => trusted)]).url;
  if (home !== site.url) {
    throw new CliError(
      "wrong_host",
      `The token from ${source} is for ${home}, so it is not sent to ${site.url} (from ${site.source}).`,
      `If you trust that host, run \`sentry auth login --url ${site.url}\`.`,
    );
  }
  return { token: giver.token, source, account: giver.token.slice(-4) };
}
