import type { Undo } from "../../../lib/patch/patch.ts";
import { formatDone } from "../../../lib/terminal/messages.ts";
import { joinBlocks } from "../../../lib/terminal/table.ts";
import { indent } from "../../../lib/terminal/text.ts";
import { formatAge } from "../../../lib/terminal/values.ts";
import type { View } from "../../../lib/terminal/view.ts";

export function formatUndo(undo: Undo, view: View): string {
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
