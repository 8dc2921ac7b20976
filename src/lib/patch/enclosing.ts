// Tells near-identical functions apart by the lines that open them, going by indentation alone.
import type { Placement, Site, SitePair } from "./place.ts";
import { type Lines, uniqueLines } from "./search.ts";

/** Blank lines, lone brackets, comments and directives open no block, wherever they begin. */
const OPENS_NOTHING = /^\s*($|[)\]{}#]|\/\/)/;

const depthOf = (line: string) => line.search(/\S/);

/** Gives the lines that open the blocks in which code of some depth would lie, were it put above line `at`. */
function outline(lines: Lines): (at: number, depth: number) => string[] {
  type Opener = { line: string; parent: Opener | undefined };
  const within = (opener: Opener | undefined, depth: number) => {
    let found = opener;
    while (found && depthOf(found.line) >= depth) found = found.parent;
    return found;
  };
  const latest: Array<Opener | undefined> = [undefined];
  for (const line of lines) {
    const last = latest.at(-1);
    latest.push(OPENS_NOTHING.test(line) ? last : { line, parent: within(last, depthOf(line)) });
  }
  return (at, depth) => {
    const openers: string[] = [];
    for (let each = within(latest[at], depth); each; each = each.parent) openers.push(each.line);
    return openers;
  };
}

/**
 * The first edit that lies in another block here than it did. A block that was renamed is still the same one,
 * so it takes an opening line that each version has just once, and that encloses the edit in only one.
 */
export function findStray(expected: Lines, ours: Lines, pairs: readonly SitePair[]): Site | undefined {
  const [aroundThere, aroundHere] = [outline(expected), outline(ours)];
  const unique = [expected, ours].map(uniqueLines);
  const isLandmark = (line: string) => unique.every((each) => each.has(line));
  return pairs.find(({ site, expectedAt, removed }) => {
    const depth = depthOf([...removed, ...site.insert].find((line) => line.trim()) ?? "");
    const [meant, found] = [aroundThere(expectedAt, depth), aroundHere(site.at, depth)];
    return [...meant, ...found].some(
      (line) => meant.includes(line) !== found.includes(line) && isLandmark(line),
    );
  })?.site;
}

/** Whether the function that a hunk's header names is in the file, and the hunk stands in another. */
export function leavesHeading(lines: Lines, { target: { heading }, at }: Placement): boolean {
  const opens = (line: string) => line.trimStart().startsWith(heading);
  const named = heading ? lines.find(opens) : undefined;
  if (named === undefined) return false;
  const nearest = lines.findLast(
    (line, index) => index < at && /^\s*[\p{L}_$]/u.test(line) && depthOf(line) <= depthOf(named),
  );
  return nearest === undefined || !opens(nearest);
}
