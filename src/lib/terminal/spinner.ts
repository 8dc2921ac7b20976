import type { Output } from "../base/host.ts";
import { oneLine, truncate } from "./text.ts";
import type { View } from "./view.ts";

const FRAMES = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
export const CLEAR_LINE = "\r\x1b[2K";

/** One frame of the status line. It never wraps and never hides the cursor, so there is nothing to restore. */
export function drawStatus(output: Output, view: View, text: string, since: number): void {
  const elapsed = view.now - since;
  const seconds = elapsed < 2000 ? "" : ` ${Math.floor(elapsed / 1000)}s`;
  const frame = view.style.magenta(FRAMES[Math.floor(elapsed / 80) % FRAMES.length] ?? "");
  const line = truncate(oneLine(text), view.width - 3 - seconds.length);
  output.write(`${CLEAR_LINE}${frame} ${line}${view.style.dim(seconds)}`);
}
