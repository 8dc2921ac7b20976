// What the account commands return.
import * as z from "zod/mini";
import { readOrgToken } from "../../../lib/account/token.ts";
import { User } from "../../../lib/api/users.ts";
import { boolean, string } from "../../../lib/base/schema.ts";
import type { Account } from "../../../lib/state/accounts.ts";
import { CheckoutDefaults } from "../../../lib/state/checkouts.ts";

const textOrNull = z.nullable(string);
const Scopes = z.nullable(z.array(string));

export const AccountSummary = z.object({
  id: string,
  host: string,
  type: z.enum(["token", "org-auth-token", "oauth"]),
  name: textOrNull,
  email: textOrNull,
  userId: textOrNull,
  username: textOrNull,
  organization: textOrNull,
  expiresAt: textOrNull,
});
export type AccountSummary = z.output<typeof AccountSummary>;

export const LoginResult = z.extend(AccountSummary, { scopes: Scopes, configPath: string });

export const ListedAccount = z.extend(AccountSummary, { active: boolean, usable: boolean });
export type ListedAccount = z.output<typeof ListedAccount>;

export const Whoami = z.union([
  User,
  z.object({
    type: z.literal("org-auth-token"),
    organization: string,
    url: textOrNull,
    regionUrl: textOrNull,
  }),
]);
export type Whoami = z.output<typeof Whoami>;

const Defaults = z.object({ org: textOrNull, project: textOrNull, url: textOrNull });
export type Defaults = z.output<typeof Defaults>;

export const DefaultsResult = z.object({
  action: z.enum(["show", "set", "clear", "clear-all"]),
  defaults: Defaults,
  /** The defaults for fixes in this checkout. */
  checkout: CheckoutDefaults,
  changed: z.nullable(z.object({ key: string, previousValue: textOrNull, newValue: textOrNull })),
  dryRun: boolean,
});
export type DefaultsResult = z.output<typeof DefaultsResult>;

export const Status = z.object({
  authenticated: boolean,
  host: string,
  hostSource: string,
  source: textOrNull,
  user: z.nullable(User),
  token: z.nullable(
    z.object({ display: string, expiresAt: textOrNull, refreshEnabled: boolean, scopes: Scopes }),
  ),
  defaults: Defaults,
  verification: z.nullable(
    z.object({
      success: boolean,
      organizations: z.array(z.object({ slug: string, name: textOrNull })),
      error: textOrNull,
    }),
  ),
});
export type Status = z.output<typeof Status>;

export const Check = z.object({
  name: z.enum(["state", "host", "token", "scopes", "git", "seer", "sandbox"]),
  status: z.enum(["ok", "repaired", "warning", "failed", "skipped"]),
  message: string,
  hint: textOrNull,
});
export type Check = z.output<typeof Check>;

/** What may be shown of an account. */
export function summarize(account: Account): AccountSummary {
  const org = readOrgToken(account.token)?.org ?? null;
  return {
    id: account.id,
    host: account.url,
    type: account.clientId ? "oauth" : org ? "org-auth-token" : "token",
    name: account.name ?? null,
    email: account.email ?? null,
    userId: account.userId ?? null,
    username: account.username ?? null,
    organization: org,
    expiresAt: account.expiresAt ? new Date(account.expiresAt).toISOString() : null,
  };
}
