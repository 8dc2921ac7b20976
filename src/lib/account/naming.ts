import { CliError, hasCode } from "../command/errors.ts";
import type { Account } from "../state/accounts.ts";
import { readOrgToken } from "./org-token.ts";
import { siteUrl } from "./site.ts";

function hostNamed(name: string): string | undefined {
  try {
    return siteUrl(name, "the command line");
  } catch (error) {
    if (hasCode(error, "configuration")) return undefined;
    throw error;
  }
}

/** The accounts that a word stands for: an id, an email address, a host, or the org of an organization token. */
export function accountsNamed(accounts: readonly Account[], name: string): Account[] {
  const host = hostNamed(name);
  const named = accounts.filter(
    ({ id, url, email, token }) =>
      [id, email?.toLowerCase(), readOrgToken(token)?.org].includes(name.toLowerCase()) ||
      url === host ||
      new URL(url).host === name,
  );
  if (named.length > 0) return named;
  throw new CliError(
    "not_found",
    `No stored account matches "${name.replace(/[^/]*:[^/]*@/, "…@")}".`,
    "Run `sentry auth list` to see them.",
  );
}
