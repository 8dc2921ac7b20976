import { formatMeasure } from "./measures.ts";

const BAR_WIDTH = 24;

export const formatSize = (bytes: number) => formatMeasure(bytes, { type: "size" });

/** How many of a transfer's bytes are done, as a bar. */
export function formatProgress(done: number, total: number): string {
  const bar = "█".repeat(Math.floor((done / total) * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  return `${bar} ${Math.floor((done / total) * 100)}%  ${formatSize(done)} of ${formatSize(total)}`;
}
