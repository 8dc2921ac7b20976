import { accountsNamed } from "../../../lib/account/naming.ts";
import { accountLabel, refreshedIfDue, STORED, storedAccounts } from "../../../lib/account/stored.ts";
import { listOrganizations, type Organization } from "../../../lib/api/organizations.ts";
import { hasCode } from "../../../lib/base/errors.ts";
import type { Context } from "../../../lib/command/context.ts";
import { type Account, accountsFile } from "../../../lib/state/accounts.ts";
import { readState } from "../../../lib/state/store.ts";

/** `account` is there when stored accounts had to be told apart. */
export type ReachedOrg = Organization & { account?: string };

async function accountsToAsk(context: Context, name: string | undefined): Promise<Account[]> {
  if (name !== undefined) return accountsNamed(readState(context, accountsFile).accounts, name);
  const { otherFor } = await context.api.credential();
  return otherFor ? storedAccounts(context, await context.api.site()) : [];
}

/**
 * The orgs of the named accounts, or else all that commands can reach on the host, each under its first account. Up to
 * `limit` are read for each account.
 */
export async function reachableOrgs(
  context: Context,
  name: string | undefined,
  limit: number,
): Promise<ReachedOrg[]> {
  const accounts = await accountsToAsk(context, name);
  if (accounts.length === 0) return listOrganizations(context.api, limit);

  const answers = await Promise.allSettled(
    accounts.map(async (account) => {
      const site = { url: account.url, source: STORED };
      const orgs = await listOrganizations(
        context.api.at(site, await refreshedIfDue(context, site, account)),
        limit,
      );
      return orgs.map((org) => ({
        key: `${site.url} ${org.id}`,
        org: { ...org, account: accountLabel(account) },
      }));
    }),
  );
  const failures = answers.flatMap((answer) => (answer.status === "rejected" ? [answer.reason] : []));
  for (const failure of failures) {
    if (failures.length === accounts.length || !hasCode(failure, "token_rejected", "token_expired"))
      throw failure;
    context.log.warn(failure.message);
  }
  const rows = answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : []));
  return rows.filter((row) => rows.find(({ key }) => key === row.key) === row).map(({ org }) => org);
}
