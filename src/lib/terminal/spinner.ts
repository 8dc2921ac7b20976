import type { Output } from "../base/host.ts";
import { oneLine, truncate } from "./text.ts";
import type { View } from "./view.ts";

const FRAMES = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const CLEAR_LINE = "\r\x1b[2K";

/** A line of text, with any rows above it that change as it does. */
export type Status = { text: string; rows?(view: View): string[] };

/**
 * Draws one frame over the last, and gives what erases it. It never wraps, scrolls or hides the cursor, so there
 * is nothing to restore.
 */
export function drawStatus(
  output: Output,
  view: View,
  status: Status,
  since: number,
  erase = CLEAR_LINE,
): string {
  const elapsed = view.now - since;
  const seconds = elapsed < 2000 ? "" : ` ${Math.floor(elapsed / 1000)}s`;
  const frame = view.style.magenta(FRAMES[Math.floor(elapsed / 80) % FRAMES.length] ?? "");
  const line = truncate(oneLine(status.text), view.width - 3 - seconds.length);
  const rows = (status.rows?.(view) ?? []).map((row) => `${truncate(row, view.width)}\n`);
  output.write(`${erase}${rows.join("")}${frame} ${line}${view.style.dim(seconds)}`);
  return CLEAR_LINE + "\x1b[A\x1b[2K".repeat(rows.length);
}
