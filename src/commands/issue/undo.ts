import { buildCommand } from "../../lib/command/command.ts";
import { optionalArg, toggle } from "../../lib/command/parameters.ts";
import { openCheckout } from "../../lib/git/checkout.ts";
import { statesOf } from "../../lib/git/commit.ts";
import { commitWithLine } from "../../lib/git/history.ts";
import { Undo } from "../../lib/patch/patch.ts";
import { undoFix } from "../../lib/patch/undo.ts";
import { formatDone } from "../../lib/terminal/messages.ts";
import { joinBlocks } from "../../lib/terminal/table.ts";
import { indent } from "../../lib/terminal/text.ts";
import { formatAge } from "../../lib/terminal/values.ts";
import type { View } from "../../lib/terminal/view.ts";

/** `--commit` makes its commit first, and may then wait a minute for a lock before it writes the files. */
const MAX_COMMIT_LEAD = 120_000;

function formatUndo(undo: Undo, view: View): string {
  const { dim, yellow } = view.style;
  const age = formatAge(undo.applied_at, view.now);
  const fix = undo.interrupted
    ? `the interrupted fix for ${undo.issue}`
    : `the fix for ${undo.issue}, applied ${age}`;
  const files = [
    ...undo.restored.map((path) => `${dim("restored")}  ${path}`),
    ...undo.removed.map((path) => `${dim("removed ")}  ${path}`),
  ];
  const copies = undo.saved.map(({ copy }) => copy);
  return joinBlocks([
    `${formatDone(`Undid ${fix}.`, view)}\n${indent(files.join("\n") || "Its files were already as before.")}`,
    copies.length > 0 && `${yellow("Your later edits are kept in:")}\n${indent(copies.join("\n"))}`,
  ]);
}

export default buildCommand({
  brief: "Take back an applied fix",
  description:
    "Puts back the exact bytes from before the last fix in this checkout, even if that fix was interrupted. " +
    "Run it again for the fix before. It needs no login, and leaves the index and history alone.",
  examples: [
    "sentry issue undo",
    "sentry issue undo SHOP-4K  # The last fix for this issue",
    "sentry issue undo --force  # Although a file was edited since",
  ],
  access: "destructive",
  args: [optionalArg("issue", "SHOP-4K, a numeric id or a URL; the last fix if left out")],
  flags: { force: toggle({ brief: "Overwrite later edits, after saving a copy of them" }) },
  output: { schema: Undo, human: formatUndo },
  async run(context, { force }, reference) {
    const checkout = await openCheckout(context);
    const { issue, appliedAt, ...files } = await undoFix(context, checkout, { issue: reference, force });
    const line = `Fixes ${issue.shortId}`;
    const since = new Date(Date.parse(appliedAt) - MAX_COMMIT_LEAD).toISOString();
    const commit = checkout.isGit && (await commitWithLine(context, checkout.root, line, since));
    const now = commit && (await statesOf(context, checkout, [...files.restored, ...files.removed]));
    // Where git sees that the files match that commit, it holds an earlier fix and not the one that was undone.
    if (now && (now.states.size > 0 || now.unwatched.size > 0))
      context.log.warn(
        `Commit ${commit} still has the fix, and says "${line}". Drop it, or commit these files to revert it.`,
      );
    return { data: { issue: issue.shortId, applied_at: appliedAt, ...files } };
  },
});
