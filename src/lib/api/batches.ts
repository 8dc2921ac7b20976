/** The most rows that one page holds, and so the most ids that one request may name. */
export const BATCH = 100;

export function inBatches<T>(items: readonly T[]): Array<[T, ...T[]]> {
  return Array.from(
    { length: Math.ceil(items.length / BATCH) },
    (_, index) => items.slice(index * BATCH, (index + 1) * BATCH) as [T, ...T[]],
  );
}
