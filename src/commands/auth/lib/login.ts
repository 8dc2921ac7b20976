import { overridingSource } from "../../../lib/account/credential.ts";
import { customHeaders } from "../../../lib/account/custom-headers.ts";
import type { Site } from "../../../lib/account/site.ts";
import { checkedToken, fingerprint, LOGIN_SCOPES, missingScopes } from "../../../lib/account/token.ts";
import { personalTokensUrl } from "../../../lib/api/product.ts";
import { identify } from "../../../lib/api/users.ts";
import { CliError, hasCode } from "../../../lib/base/errors.ts";
import type { Context } from "../../../lib/command/context.ts";
import { type Account, accountsFile, isSameAccount } from "../../../lib/state/accounts.ts";
import { updateState } from "../../../lib/state/store.ts";
import { authorizeDevice } from "./device-flow.ts";
import { supersededBy } from "./membership.ts";
import { tokensOf } from "./renewal.ts";
import { summarize } from "./results.ts";
import { formatLogin } from "./view.ts";

export type GivenToken = { token: string; source: string };

export type LoginOptions = {
  given?: GivenToken;
  /** The login is kept only if it is this user's. */
  email?: string;
  scopes?: readonly string[];
  timeout?: number;
};

type Login = { account: Account; scopes: string[] | null };

const MAX_TRIES = 3;

/** The application to log in through. Only a person at the command line can follow that flow. */
export function clientIdOf({ env, frontEnd }: Context): string | undefined {
  return (frontEnd === "cli" && env.SENTRY_CLIENT_ID?.trim()) || undefined;
}

function ownerOf(
  user: Partial<Record<"id" | "name" | "email" | "username", string | null>> | null | undefined,
) {
  return {
    name: user?.name ?? undefined,
    email: user?.email ?? undefined,
    userId: user?.id ?? undefined,
    username: user?.username ?? undefined,
  };
}

async function tryToken(context: Context, site: Site, given: GivenToken): Promise<Login> {
  const token = checkedToken(given.token, given.source);
  const id = fingerprint(token);
  const headers = await customHeaders(context, site);
  context.ui.status("Checking the token");
  const { user, scopes } = await identify(
    context.api.at(site, { token, source: given.source, account: id, headers }),
  );
  return {
    account: { url: site.url, token, id, ...ownerOf(user) },
    scopes,
  };
}

/** A mistake in a masked paste cannot be seen, so the user gets several tries. */
async function tryPrompt(context: Context, site: Site): Promise<Login> {
  const page = await personalTokensUrl(context.api.at(site));
  if (!context.ui.canAsk) {
    const source = await overridingSource(context, site.url);
    throw new CliError(
      "usage",
      source
        ? `No token was given to store for ${site.url}.`
        : `There is no token with which to log in to ${site.url}.`,
      source
        ? `${source} already supplies a token, so commands need no login. To store one, give it with --token or on stdin.`
        : `Create one at ${page} and give it with --token or on stdin.`,
    );
  }
  const scopes = missingScopes([]).map(([scope]) => scope);
  await context.ui.remark(`Create a token at ${page}\nwith at least these scopes: ${scopes.join(", ")}.`);
  for (let tries = 1; ; tries += 1) {
    const token = await context.ui.password("Paste the token");
    try {
      return await tryToken(context, site, { token, source: "the prompt" });
    } catch (error) {
      if (tries === MAX_TRIES || !hasCode(error, "token_rejected", "token_expired", "configuration"))
        throw error;
      context.log.warn(error.message);
    }
  }
}

async function tryBrowser(
  context: Context,
  site: Site,
  clientId: string,
  options: LoginOptions,
): Promise<Login> {
  const { scopes = LOGIN_SCOPES, timeout = Number.POSITIVE_INFINITY } = options;
  const grant = await authorizeDevice(context, context.api.at(site), { clientId, scopes, timeout });
  const { token, refreshToken, ...times } = tokensOf(grant, context.now());
  return {
    account: {
      url: site.url,
      token,
      refreshToken,
      clientId,
      id: fingerprint(token),
      ...times,
      ...ownerOf(grant.user),
    },
    scopes: grant.scope?.split(" ") ?? null,
  };
}

/** Gets a token that the site accepts and stores it as the one in use there, beside the accounts of others. */
export async function logIn(context: Context, wanted: Site, options: LoginOptions = {}): Promise<Login> {
  const site: Site = { ...wanted, chosen: true };
  const clientId = clientIdOf(context);
  const login = options.given
    ? await tryToken(context, site, options.given)
    : await (clientId ? tryBrowser(context, site, clientId, options) : tryPrompt(context, site));
  context.ui.status(undefined);

  const { account } = login;
  if (options.email && options.email.toLowerCase() !== account.email?.toLowerCase()) {
    throw new CliError(
      "invalid_value",
      `That login belongs to ${account.email ?? "no user"}, not to ${options.email}, and was not stored.`,
      "Log in as that user, or leave the email address out.",
    );
  }
  const needless = [account, ...(await supersededBy(context, site, account))];
  await updateState(context, accountsFile, ({ accounts }) => {
    const kept = accounts.filter((each) => !needless.some((other) => isSameAccount(each, other)));
    // Keeps the time of the last `auth switch` to this host, so that it stays the default host.
    const switchedAt = accounts.find(({ url }) => url === site.url)?.switchedAt;
    return { accounts: [{ ...account, switchedAt }, ...kept] };
  });
  return login;
}

/** Lets a command that found its user logged out carry on. */
export async function offerLogin(context: Context, site: Site): Promise<Account | undefined> {
  if (!(await context.ui.confirm(`You are not logged in to ${site.url}. Log in now?`, true)))
    return undefined;
  const { account } = await logIn(context, site);
  context.ui.show(summarize(account), formatLogin);
  return account;
}
