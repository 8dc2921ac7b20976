// What has been done to each issue, comments included.
import type { Call } from "./route.ts";
import { slice } from "./world.ts";

/** Newest first. */
export const activities = slice(() => []);

export function recordActivity(
  { world, token }: Pick<Call, "world" | "token">,
  issue,
  type: string,
  data = {},
) {
  const all = activities(world);
  const dateCreated = new Date().toISOString();
  all.unshift({
    id: String(all.length + 1),
    issue: issue.id,
    type,
    user: token.user ?? null,
    data,
    dateCreated,
  });
  return all[0];
}

/** As a side effect of a change, before it is made. What changes nothing leaves no entry. */
export function recordChange(call: Call, issue, { status, statusDetails, ...change }): void {
  if (status && status !== issue.status) {
    const { inRelease, inNextRelease } = statusDetails;
    if (inRelease || inNextRelease)
      recordActivity(call, issue, "set_resolved_in_release", { version: inRelease ?? "" });
    else recordActivity(call, issue, `set_${status}`, statusDetails);
  }
  if (!("assignedTo" in change) || change.assignedTo === issue.assignedTo) return;
  const [assigneeType, assignee] = change.assignedTo?.split(":") ?? [];
  const assigneeEmail = call.world.users.find(({ id }) => id === assignee)?.email;
  recordActivity(call, issue, assignee ? "assigned" : "unassigned", {
    assignee,
    assigneeType,
    assigneeEmail,
  });
}
