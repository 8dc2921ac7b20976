import type { Snapshot } from "../dashboard/declarations.ts";
import { wrap } from "../terminal/text.ts";
import type { View } from "../terminal/view.ts";
import { formatGrid } from "./dashboard-grid.ts";
import { joinBlocks } from "./table.ts";

const CLEAR_SCREEN = "\x1b[H\x1b[2J";

export function formatSnapshot(
  { title, period, environment, filters, widgets }: Snapshot,
  view: View,
): string {
  const scope = [
    period.includes("..") ? period : `last ${period}`,
    environment?.join(", "),
    filters?.release?.join(", "),
  ];
  const heading = wrap(
    `${view.style.bold(title)}  ${view.style.dim(scope.filter(Boolean).join(" · "))}`,
    view.width,
  );
  return joinBlocks([heading, widgets.length > 0 ? formatGrid(widgets, view) : "It has no widgets yet."]);
}

/** Each snapshot replaces the last on a terminal, and follows it anywhere else. */
export function formatRefresh(snapshot: Snapshot, view: View): string {
  const time = new Date(snapshot.fetchedAt).toTimeString().slice(0, 8);
  const text = `${formatSnapshot(snapshot, view)}\n${view.style.dim(`Updated at ${time}. Ctrl+C stops.`)}`;
  return view.styled ? CLEAR_SCREEN + text : `${text}\n`;
}
