import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import { CliError } from "../../../lib/base/errors.ts";
import { plainMaps, type SourceMap } from "./map.ts";

const countOf = (list: unknown) => (Array.isArray(list) ? list.length : 0);

function flawOf({ version, sources, names, mappings = "" }: SourceMap): string | undefined {
  if (version !== 3) return 'its "version" is not 3';
  if (!Array.isArray(sources)) return 'it has no list of "sources"';
  // The decoder reads any character as a digit, and a number that is cut off as a whole one.
  if (/[^A-Za-z\d+/,;]|[g-z\d+/](?:[,;]|$)/.test(mappings)) return 'its "mappings" cannot be decoded';
  const lines = decodedMappings(new TraceMap({ version, sources: [], names: [], mappings }));
  for (const [index, segments] of lines.entries()) {
    for (const segment of segments) {
      const place = `a mapping of line ${index + 1}`;
      if (segment.some((value) => value < 0)) return `${place} has a negative position`;
      if ((segment[1] ?? -1) >= sources.length) return `${place} names a source that it does not list`;
      if ((segment[4] ?? -1) >= countOf(names)) return `${place} has a name that it does not list`;
    }
  }
  return undefined;
}

/** Decodes every mapping, which Sentry does only once an error needs it. */
export function validateMap(map: SourceMap, name: string): void {
  const flaw = plainMaps(map).map(flawOf).find(Boolean);
  if (flaw)
    throw new CliError("invalid_value", `${name} is not a valid source map: ${flaw}.`, "Build it again.");
}
