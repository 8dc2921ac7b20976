const BAR_WIDTH = 24;

export function formatBytes(bytes: number): string {
  const scale = [1e9, 1e6, 1e3].findIndex((size) => bytes >= size * 0.9995);
  return scale < 0
    ? `${bytes} B`
    : `${Number((bytes / 1000 ** (3 - scale)).toPrecision(3))} ${"GMk"[scale]}B`;
}

/** How many of a transfer's bytes are done, as a bar. */
export function formatProgress(done: number, total: number): string {
  const bar = "█".repeat(Math.floor((done / total) * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  return `${bar} ${Math.floor((done / total) * 100)}%  ${formatBytes(done)} of ${formatBytes(total)}`;
}
