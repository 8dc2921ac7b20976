import { CliError } from "../base/errors.ts";

export const SENTRY_IO = "https://sentry.io";

/** A Sentry installation, and what named it. `chosen` marks the one that the user is logging in to. */
export type Site = { url: string; source: string; chosen?: true };

/** The base URL for a host as people write it. Org and region subdomains are all sentry.io. */
export function siteUrl(written: string, source: string): string {
  const text = written.trim();
  const full = /^[a-z][a-z\d+.-]*:\/\//i.test(text) ? text : `https://${text}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new CliError(
      "configuration",
      `"${text.replace(/[^/]*@/, "…@")}" (from ${source}) is not the address of a Sentry.`,
      "Give one such as https://sentry.example.com, with no user name or password.",
    );
  }
  if (/(^|\.)sentry\.io\.?$/.test(url.host)) return SENTRY_IO;
  return url.origin + url.pathname.replace(/(\/api\/0|\/organizations\/.*)?\/*$/, "");
}

export function siteNamed(written: string, source: string): Site {
  return { url: siteUrl(written, source), source };
}

/** Whether a token that was given for `site` may go to `url`. */
export function belongsTo(site: string, url: string): boolean {
  const { origin } = new URL(url);
  return (
    origin === new URL(site).origin ||
    (site === SENTRY_IO && /^https:\/\/[a-z]{2}\d?\.sentry\.io$/.test(origin))
  );
}

/** The address of one of an org's pages; `path` starts with a slash. */
export function orgPageUrl(site: string, org: string, path: string): string {
  return `${site}/organizations/${encodeURIComponent(org)}${path}`;
}
