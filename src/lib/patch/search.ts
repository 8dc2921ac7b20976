type Lines = readonly string[];

const RADIX = 0x01000193;

export function standsAt(lines: Lines, wanted: Lines, at: number): boolean {
  return (
    at >= 0 && at + wanted.length <= lines.length && wanted.every((line, index) => lines[at + index] === line)
  );
}

/**
 * The first two places of each run of lines, which is enough to tell none, one and several apart. A rolling
 * hash finds all runs of one length in one pass, however much the file repeats itself.
 */
export function findRuns(lines: Lines, runs: readonly Lines[]): Map<Lines, number[]> {
  const numbers = new Map<string, number>();
  const roll = (hash: number, line: string) => (Math.imul(hash, RADIX) + (numbers.get(line) ?? 0)) | 0;
  const prefixes = new Int32Array(lines.length + 1);
  lines.forEach((line, index) => {
    if (!numbers.has(line)) numbers.set(line, numbers.size + 1);
    prefixes[index + 1] = roll(prefixes[index] ?? 0, line);
  });

  const places = new Map<Lines, number[]>(runs.map((run) => [run, []]));
  const byLength = new Map<number, Map<number, Set<Lines>>>();
  for (const run of runs) {
    if (!run.every((line) => numbers.has(line))) continue;
    const byHash = byLength.get(run.length) ?? new Map<number, Set<Lines>>();
    const hash = run.reduce(roll, 0);
    byLength.set(run.length, byHash.set(hash, (byHash.get(hash) ?? new Set<Lines>()).add(run)));
  }
  for (const [length, byHash] of byLength) {
    let scale = 1;
    for (let step = 0; step < length; step += 1) scale = Math.imul(scale, RADIX);
    for (let at = 0; at + length <= lines.length; at += 1) {
      const sought = byHash.get(((prefixes[at + length] ?? 0) - Math.imul(prefixes[at] ?? 0, scale)) | 0);
      if (!sought) continue;
      for (const run of sought) {
        if (standsAt(lines, run, at) && places.get(run)?.push(at) === 2) sought.delete(run);
      }
    }
  }
  return places;
}
