import type { Issue } from "../../../lib/api/issues.ts";
import { formatAssignee, formatCondition } from "../../../lib/event/issue-facts.ts";
import { formatDone } from "../../../lib/terminal/messages.ts";
import { oneLine, truncate } from "../../../lib/terminal/text.ts";
import { plural } from "../../../lib/terminal/values.ts";
import type { View } from "../../../lib/terminal/view.ts";
import type { Merge } from "./merge-result.ts";

type Named = { shortId?: string | null; id: string; title: string };

const VERBS: Record<string, string> = { resolved: "Resolved", ignored: "Archived", unresolved: "Reopened" };

const nameOf = ({ shortId, id }: Named, { style }: View) => style.bold(shortId ?? id);

/** The title stands beneath, so that a slip in the id shows at once. */
function done(words: ReadonlyArray<string | undefined>, { title }: Named, view: View): string {
  const line = formatDone(`${words.filter(Boolean).join(" ")}.`, view);
  return `${line}\n${view.style.dim(truncate(`  Title: ${oneLine(title)}`, view.width))}`;
}

export function formatStatusChange(issue: Issue, view: View): string {
  return done(
    [VERBS[issue.status ?? ""] ?? "Changed", nameOf(issue, view), formatCondition(issue)],
    issue,
    view,
  );
}

export function formatAssignment(issue: Issue, view: View): string {
  const assignee = formatAssignee(issue);
  return done(
    [assignee ? "Assigned" : "Unassigned", nameOf(issue, view), assignee && `to ${assignee}`],
    issue,
    view,
  );
}

export function formatMerge({ parent, children, dryRun }: Merge, view: View): string {
  const issues = [parent, ...children];
  const count = plural(issues.length, "issue");
  return [
    dryRun ? `Would merge ${count}:` : formatDone(`Merged ${count} into ${nameOf(parent, view)}.`, view),
    ...issues.map((issue) => truncate(`  ${nameOf(issue, view)}  ${oneLine(issue.title)}`, view.width)),
  ].join("\n");
}
