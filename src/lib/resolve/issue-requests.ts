import { unlessStatus } from "../api/api-error.ts";
import type { IssueState } from "../api/issue-batches.ts";
import { findIssue, type Issue, type IssueChange, updateIssue } from "../api/issues.ts";
import { CliError } from "../base/errors.ts";
import type { Context } from "../command/context.ts";
import { unknownIssue } from "./issue.ts";
import type { LocatedIssue } from "./locate-issue.ts";
import { locateIssue } from "./locate-issue.ts";

/**
 * Sends a request about an issue without looking the issue up first, as a short id serves in the path. Only a 404
 * costs the look-up, to tell a missing issue from a missing part of it, which gives no result.
 */
export async function withIssue<T>(
  context: Context,
  reference: string,
  request: (located: LocatedIssue) => Promise<T | undefined>,
): Promise<LocatedIssue & { result: T | undefined }> {
  const attempt = (located: LocatedIssue) => unlessStatus(request(located), 404);
  const located = await locateIssue(context, reference);
  const result = await attempt(located);
  if (result !== undefined) return { ...located, result };

  const issue = located.issue ?? (await findIssue(context.api, located.org, located.id));
  if (!issue) throw unknownIssue(located);
  return {
    ...located,
    result: issue.id === located.id ? undefined : await attempt({ ...located, id: issue.id }),
  };
}

/** The same, for a request that any issue can answer. */
export async function askIssue<T>(
  context: Context,
  reference: string,
  request: (located: LocatedIssue) => Promise<T>,
): Promise<{ name: string; result: T }> {
  const { org, id, result } = await withIssue(context, reference, request);
  if (result === undefined) throw unknownIssue({ org, id });
  return { name: `${org}/${id}`, result };
}

/** Some servers answer 200 to a change of which they took only the status. Says what happened instead. */
export function shortfall({ status, substatus, statusDetails, assignedTo }: IssueChange, issue: IssueState) {
  if (assignedTo && !issue.assignedTo) return { outcome: "not assigned", dropped: "the assignee" };
  const isMet =
    substatus === "archived_until_escalating"
      ? issue.substatus === substatus
      : !statusDetails || Object.keys(issue.statusDetails ?? {}).length > 0;
  if (isMet) return undefined;
  return status === "ignored"
    ? { outcome: "now archived with no end", dropped: "the condition of --until" }
    : { outcome: "now resolved, but in no release or commit", dropped: "the condition of --in" };
}

/** `issue` may stand for a `count` of issues that were changed with it. */
export async function shortfallError(
  { api }: Context,
  { org, id }: LocatedIssue,
  asked: IssueChange,
  issue: Issue,
  count = 1,
): Promise<CliError | undefined> {
  const missed = shortfall(asked, issue);
  if (!missed) return undefined;
  const [subject, names] =
    count > 1 ? [`${count} issues are`, "<issues>"] : [`${issue.shortId ?? id} is`, `${org}/${id}`];
  return new CliError(
    "api_error",
    `${subject} ${missed.outcome}: ${(await api.site()).url} dropped ${missed.dropped}.`,
    asked.status && `To take it back: \`sentry issue unresolve ${names}\``,
  );
}

/** `change` is given the issue's org, in which it may have to look up a team or a repository. */
export function changeIssue(
  context: Context,
  reference: string,
  change: (org: string) => IssueChange | Promise<IssueChange>,
): Promise<{ name: string; result: Issue }> {
  return askIssue(context, reference, async ({ org, id }) => {
    const asked = await change(org);
    const issue = await updateIssue(context.api, org, id, asked);
    const dropped = await shortfallError(context, { org, id }, asked, issue);
    if (dropped) throw dropped;
    return issue;
  });
}
