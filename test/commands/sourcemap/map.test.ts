import { expect, test } from "bun:test";
import fc from "fast-check";
import { encodeStamped, parseMap, stampMap } from "../../../src/commands/sourcemap/lib/map.ts";

const ID = "0b1c2d3e-4f50-4a61-8b72-c3d4e5f60718";

test("a stamped map's bytes say what the stamped map says, whatever else the file holds", () => {
  const extra = fc.constantFrom(
    { sourcesContent: ['{"mappings":"größe"}'] },
    { nested: { mappings: "CCCC" } },
    { 'ends in "mappings': "x" },
    { debugId: ID },
    { debug_id: "other" },
    { x_debugIdLine: 0 },
    {},
  );
  const layout = fc.record({ indent: fc.constantFrom(0, 0, 2), mark: fc.constantFrom("", "", "\ufeff") });
  const property = fc.property(
    extra,
    extra,
    layout,
    fc.constantFrom(0, 0, 1, undefined),
    (before, after, { indent, mark }, line) => {
      const bytes = Buffer.from(
        `${mark}${JSON.stringify({ ...before, mappings: "AAAA;AACA", ...after }, null, indent)}\n`,
      );
      const map = parseMap(bytes, "map");
      const stamped = stampMap(map, ID, line);
      expect(JSON.parse(encodeStamped(bytes, map, stamped).toString())).toEqual(stamped);
    },
  );
  fc.assert(property, { seed: 15, numRuns: 1000 });
});
