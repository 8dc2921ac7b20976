import { findIssue, type Issue } from "../api/issues.ts";
import type { Context } from "../command/context.ts";
import { CliError } from "../command/errors.ts";
import { arg } from "../command/parameters.ts";
import { resolveOrg } from "./scope.ts";

export const issueArg = arg("issue", "SHOP-4K, acme/SHOP-4K, a numeric id, @latest or a URL");

export type ResolvedIssue = { org: string; issue: Issue };

export async function resolveIssue(context: Context, reference: string): Promise<ResolvedIssue> {
  const [id = "", named] = reference.trim().split("/").reverse();
  const org = named ?? (await resolveOrg(context, undefined));
  const issue = await findIssue(context.api, org, id.toUpperCase());
  if (!issue)
    throw new CliError("not_found", `There is no issue ${id} in ${org}.`, "Run `sentry issue list`.");
  return { org, issue };
}
