import type { Undo } from "../patch/patch.ts";
import { indent } from "../terminal/text.ts";
import type { View } from "../terminal/view.ts";
import { formatDone } from "./messages.ts";
import { joinBlocks } from "./table.ts";
import { formatAge } from "./values.ts";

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
