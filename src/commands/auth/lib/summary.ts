import { readOrgToken } from "../../../lib/account/org-token.ts";
import type { Account } from "../../../lib/state/accounts.ts";
import type { AccountSummary } from "./results.ts";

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
