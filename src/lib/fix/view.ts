import { formatUsage } from "../agent/usage.ts";
import type { Conflict, Patch } from "../patch/patch.ts";
import { formatCounts, formatDiff } from "../terminal/diff.ts";
import { formatDone } from "../terminal/messages.ts";
import { formatSection, joinBlocks } from "../terminal/table.ts";
import { oneLine, wrap } from "../terminal/text.ts";
import { plural } from "../terminal/values.ts";
import type { View } from "../terminal/view.ts";
import { formatArtifacts, formatQuestion } from "./findings-view.ts";
import type { FixResult } from "./result.ts";

export function formatPatches(patches: readonly Patch[], view: View): string {
  const sum = (key: "added" | "removed") => patches.reduce((total, patch) => total + patch[key], 0);
  const totals = `  ${plural(patches.length, "file")}, ${formatCounts({ added: sum("added"), removed: sum("removed") }, view)}`;
  return formatSection("Fix", (inner) => formatDiff(patches, inner), view).replace(
    "\n",
    patches.length > 1 ? `${totals}\n` : "\n",
  );
}

export function formatConflicts(conflicts: readonly Conflict[], view: View): string {
  const lines = (inner: View) =>
    conflicts
      .map(({ path, reason }) =>
        wrap(`${view.style.red("✗")} ${view.style.bold(oneLine(path))}: ${reason}`, inner.width),
      )
      .join("\n");
  return formatSection("Does not fit this checkout", lines, view);
}

/** What the tests showed, and then what they did not. */
function testLines({ verification, proof, outcome }: FixResult): { shown: string[]; caveat?: string } {
  const attempt = verification && verification.attempts > 1 ? ` (attempt ${verification.attempts})` : "";
  if (!verification?.passed)
    return { shown: [], caveat: proof && outcome === "applied" ? "The fix is not proved." : undefined };
  if (!proof) {
    const next = outcome === "applied" ? " With --prove, a test must also fail without the fix." : "";
    return {
      shown: [`${verification.command} passes${attempt}`],
      caveat: `That shows only that nothing tested broke.${next}`,
    };
  }
  return {
    shown: [
      `Without the fix, ${verification.command} fails${proof.same_error ? " with the issue's error" : ""}`,
      `With the fix, it passes${attempt}`,
    ],
    caveat: proof.same_error
      ? undefined
      : "That failure was not the issue's own error, so check that the test is about this bug.",
  };
}

function summary(result: FixResult, view: View): string {
  const { outcome, applied, commit, pr_urls, other_repos, usage } = result;
  const { shown, caveat } = testLines(result);
  const done = [
    outcome === "applied" &&
      `Applied to ${applied.length > 3 ? plural(applied.length, "file") : applied.join(", ")}`,
    outcome === "already_applied" && "The fix is already in your working tree",
    ...shown,
    commit && `Committed as ${commit.slice(0, 9)}`,
    ...pr_urls.map((url) => `Pull request: ${url}`),
    result.pr_link && `Pushed ${result.branch}. Open its pull request at ${result.pr_link}`,
  ];
  const notes = [
    caveat,
    other_repos.length > 0 && `Not for this checkout: the changes to ${other_repos.join(", ")}`,
    usage && formatUsage(usage),
  ];
  return [
    ...done.flatMap((line) => (line ? formatDone(line, view) : [])),
    ...notes.flatMap((line) => (line ? view.style.dim(wrap(line, view.width)) : [])),
  ].join("\n");
}

/** A terminal has seen the analysis and the diff as they came, so only a pipe gets them here. */
export function formatFix(result: FixResult, view: View): string {
  const isPipe = !Number.isFinite(view.width);
  return joinBlocks([
    isPipe && formatArtifacts(result.artifacts, view),
    isPipe && formatPatches(result.patches, view),
    result.question && formatQuestion(result.question, view),
    (isPipe || result.outcome === "conflict") && formatConflicts(result.conflicts, view),
    summary(result, view),
  ]);
}
