import { pairLines } from "./compare.ts";
import type { Refusal } from "./diff.ts";
import type { Edit } from "./place.ts";
import type { Lines } from "./search.ts";

/** The items with each edit's range replaced by what `fill` gives for it. */
export function splice(
  items: Lines,
  edits: readonly Edit[],
  fill = (edit: Edit): Lines => edit.insert,
): string[] {
  const result: string[] = [];
  const append = (more: Lines) => {
    for (const item of more) result.push(item);
  };
  let next = 0;
  for (const edit of edits) {
    append(items.slice(next, edit.at));
    append(fill(edit));
    next = edit.at + edit.remove;
  }
  append(items.slice(next));
  return result;
}

/** Follows lines from another version of the file into ours. */
function follow(version: Lines, ours: Lines) {
  const pairs = pairLines(version, ours);
  const partner = (index: number) => (index < 0 ? -1 : (pairs[index] ?? ours.length));
  return {
    distance: version.length + ours.length - 2 * pairs.filter((pair) => pair >= 0).length,
    /** Where a range went, if it and the line on each side came through untouched. Git asks as much. */
    find(at: number, count: number): number | undefined {
      const above = partner(at - 1);
      if (at > 0 && above < 0) return undefined;
      for (let step = 0; step <= count; step += 1)
        if (partner(at + step) !== above + 1 + step) return undefined;
      return above + 1;
    },
  };
}

/** A three-way merge: carries edits made to `base` over to `ours`, less those that it has already. */
export function mergeEdits(base: Lines, edits: readonly Edit[], ours: Lines): Edit[] | Refusal {
  const [unfixed, fixed] = [follow(base, ours), follow(splice(base, edits), ours)];
  let growth = 0;
  const states = edits.map((edit) => {
    const applied = fixed.find(edit.at + growth, edit.insert.length) !== undefined;
    growth += edit.insert.length - edit.remove;
    return { edit, applied, at: unfixed.find(edit.at, edit.remove) };
  });
  if (fixed.distance < unfixed.distance && states.every(({ applied }) => applied)) return [];

  const clash = states.find(({ applied, at }) => applied === (at !== undefined));
  if (clash) return { reason: `${clash.edit.hunk} changes lines that were edited here, or their neighbours` };
  return states.flatMap(({ edit, at }) => (at === undefined ? [] : [{ ...edit, at }]));
}
