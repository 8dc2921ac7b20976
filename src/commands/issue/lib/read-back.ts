// After a request of unknown effect, the issues themselves say what became of it.
import type { Issue, IssueChange } from "../../../lib/api/issues.ts";

const stateOf = ({ status, substatus, statusDetails, assignedTo }: Issue) =>
  JSON.stringify([status, substatus, statusDetails, assignedTo?.type, assignedTo?.id]);

/** Undefined for a username or another of a member's addresses, which the issue does not show. */
function hasAssignee(actor: string, { assignedTo }: Issue): boolean | undefined {
  if (!actor || !assignedTo) return !actor && !assignedTo;
  if (/^(user|team):/.test(actor)) return actor === `${assignedTo.type}:${assignedTo.id}`;
  return assignedTo.type === "user" && (assignedTo.email?.toLowerCase() === actor.toLowerCase() || undefined);
}

/** Undefined with a condition, which comes back in other words and may be an earlier one. */
function hasState({ status, substatus, statusDetails }: IssueChange, issue: Issue): boolean | undefined {
  if (issue.status !== status || (substatus && issue.substatus && issue.substatus !== substatus))
    return false;
  return statusDetails ? undefined : true;
}

/** Whether an issue is now as the change would have it. Undefined where that does not show. */
export function tookEffect(change: IssueChange, before: Issue, after: Issue): boolean | undefined {
  const shows =
    change.assignedTo === undefined ? hasState(change, after) : hasAssignee(change.assignedTo, after);
  return shows ?? (stateOf(before) !== stateOf(after) || undefined);
}
