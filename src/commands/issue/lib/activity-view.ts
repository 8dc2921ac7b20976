import type { Activity } from "../../../lib/api/activity.ts";
import { isRecord } from "../../../lib/base/json.ts";
import { formatCondition } from "../../../lib/event/issue-facts.ts";
import { formatQuote } from "../../../lib/terminal/messages.ts";
import { indent, oneLine, pad, wrap } from "../../../lib/terminal/text.ts";
import { formatAge, plural } from "../../../lib/terminal/values.ts";
import type { View } from "../../../lib/terminal/view.ts";

type Data = Record<string, unknown>;

/** That of "just now" and "11mo ago". */
const AGE_WIDTH = 8;

const at = (data: unknown, key: string) => (isRecord(data) ? data[key] : undefined);
const joined = (...parts: unknown[]) => parts.filter((part) => part && typeof part !== "object").join(" ");
const after = (word: string, value: unknown) => value && joined(word, value);

function assigneeOf({ assigneeType, assigneeName, assigneeEmail, assignee }: Data): string {
  if (assigneeType === "team") return assigneeName ? `#${assigneeName}` : joined("team", assignee);
  return joined(assigneeName ?? assigneeEmail ?? joined("user", assignee));
}

const DEEDS: Record<string, (data: Data) => string> = {
  note: () => "commented",
  first_seen: () => "saw it for the first time",
  assigned: (data) => `assigned it to ${assigneeOf(data)}`,
  unassigned: () => "unassigned it",
  set_resolved: () => "resolved it",
  set_resolved_by_age: () => "resolved it, as it had stopped",
  set_resolved_in_release: ({ version }) =>
    `resolved it in ${after("release", version) || "the next release"}`,
  set_resolved_in_commit: ({ commit }) =>
    joined("resolved it in commit", String(at(commit, "id") ?? "").slice(0, 12)),
  set_resolved_in_pull_request: ({ pullRequest }) =>
    joined("named it in pull request", at(pullRequest, "externalUrl")),
  set_unresolved: () => "reopened it",
  set_ignored: (statusDetails) =>
    joined("archived it", formatCondition({ id: "", title: "", status: "ignored", statusDetails })),
  set_regression: ({ version }) => joined("saw it come back", after("in release", version)),
  set_escalating: () => "saw it escalate",
  auto_set_ongoing: () => "marked it as ongoing",
  set_priority: ({ priority }) => joined("set its priority", after("to", priority)),
  mark_reviewed: () => "marked it as reviewed",
  merge: ({ issues }) =>
    `merged ${Array.isArray(issues) ? plural(issues.length, "issue") : "issues"} into it`,
  create_issue: ({ label, title, location }) => joined("linked it to", label ?? title, location),
};

function formatActivity({ type, user, data, dateCreated }: Activity, view: View): string {
  const { style } = view;
  const who = oneLine(user?.name || user?.email || "Sentry");
  const deed = Object.hasOwn(DEEDS, type) ? DEEDS[type]?.(data ?? {}) : `(${type.replaceAll("_", " ")})`;
  const margin = " ".repeat(AGE_WIDTH + 2);
  const width = view.width - margin.length;
  const headline = indent(wrap(`${style.bold(who)} ${oneLine(deed ?? "")}`, width), margin).trimStart();
  const age = style.dim(pad(formatAge(dateCreated, view.now), AGE_WIDTH, "right"));
  const quoted =
    type === "note" ? `\n${indent(formatQuote(data?.text ?? "", { ...view, width }), margin)}` : "";
  return `${age}  ${headline}${quoted}`;
}

/** Oldest first, so that the latest is beside the prompt. */
export function formatActivities(
  activities: Activity[],
  view: View,
  { comments }: { comments: boolean },
): string {
  if (activities.length === 0) return comments ? "No comments." : "No activity.";
  return activities
    .toReversed()
    .map((each) => formatActivity(each, view))
    .join("\n");
}
