// Listing, refreshing and forgetting stored accounts.
import type { Result } from "../command/command.ts";
import type { Context } from "../command/context.ts";
import { CliError } from "../command/errors.ts";
import { type Account, accountsFile } from "../state/accounts.ts";
import { readState, statePath, updateState } from "../state/store.ts";
import { configuredSite, isDue, notLoggedIn, overridingSource, STORED, storedAccount } from "./credential.ts";
import { logIn } from "./login.ts";
import type { ScopeFlags } from "./login-flags.ts";
import { askedScopes, siteToLogInTo } from "./login-request.ts";
import { renewAccount } from "./renewal.ts";
import type { ListedAccount } from "./results.ts";
import { siteUrl } from "./site.ts";
import { summarize } from "./summary.ts";

export async function listAccounts(context: Context): Promise<Result<ListedAccount[]>> {
  const site = await configuredSite(context);
  const override = await overridingSource(context, site.url);
  const data = readState(context, accountsFile).accounts.map((account) => ({
    ...summarize(account),
    active: account.url === site.url && !override,
    usable:
      account.refreshToken !== undefined || (account.expiresAt ?? Number.POSITIVE_INFINITY) > context.now(),
  }));
  if (override) return { data, hint: `Commands use the token from ${override}.` };
  return { data, hint: data.length === 0 ? "Run `sentry auth login` to add one." : undefined };
}

export async function refreshAccount(
  context: Context,
  flags: ScopeFlags & { force: boolean },
): Promise<{ account: Account; refreshed: boolean }> {
  const scopes = askedScopes(context, flags);
  if (scopes) {
    const { account } = await logIn(context, await siteToLogInTo(context), { scopes });
    return { account, refreshed: true };
  }
  const site = await configuredSite(context);
  const account = storedAccount(context, site);
  if (!account?.refreshToken) {
    const source = account ? STORED : await overridingSource(context, site.url);
    if (!source) throw await notLoggedIn(context, site);
    throw new CliError(
      "configuration",
      `The token from ${source} cannot be refreshed: only a login through the browser can.`,
      "To replace it, create another token and run `sentry auth login`.",
    );
  }
  const refreshed = flags.force || isDue(account, context.now());
  return { account: refreshed ? await renewAccount(context, site, account) : account, refreshed };
}

function accountsNamed(accounts: readonly Account[], name: string): Account[] {
  if (name === "all") return [...accounts];
  const isNamed = name.includes("@")
    ? ({ email }: Account) => email?.toLowerCase() === name.toLowerCase()
    : ({ id, url }: Account) => id === name || url === siteUrl(name, "the command line");
  const named = accounts.filter(isNamed);
  if (named.length > 0) return named;
  throw new CliError(
    "not_found",
    `No stored account matches "${name}".`,
    "Run `sentry auth list` to see them.",
  );
}

/** Forgets the named accounts, or else that of the configured site. `url` narrows either down to one host. */
export async function logOut(context: Context, names: readonly string[], url: string | undefined) {
  const given = url === undefined ? undefined : siteUrl(url, "--url");
  const host = given ?? (names.length > 0 ? undefined : (await configuredSite(context)).url);
  const onHost = readState(context, accountsFile).accounts.filter((account) => !host || account.url === host);
  const named = names.length > 0 ? names.flatMap((name) => accountsNamed(onHost, name)) : onHost;
  const hosts = [...new Set(named.map((account) => account.url))];
  const loggedOut = hosts.length > 0;
  if (loggedOut) {
    await updateState(context, accountsFile, ({ accounts }) => ({
      accounts: accounts.filter((account) => !hosts.includes(account.url)),
    }));
  }

  const message = loggedOut
    ? `Logged out of ${hosts.join(" and ")}.`
    : `No account is stored${host ? ` for ${host}` : ""}.`;
  const remaining = (await context.settings()).find(({ token }) => token)?.source("token");
  return {
    data: { loggedOut, message, hosts, configPath: statePath(context, accountsFile) },
    hint: remaining && `There is still a token in ${remaining}.`,
  };
}
