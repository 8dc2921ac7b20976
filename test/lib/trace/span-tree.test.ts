import { expect, test } from "bun:test";
import fc from "fast-check";
import { formatSpanTree } from "../../../src/lib/trace/span-tree.ts";
import { awkwardText, viewOf, widest } from "../../support/text.ts";

const span = (description: string, start: number, end: number, more = {}) => ({
  ...{ description, start_timestamp: 100 + start, end_timestamp: 100 + end },
  ...{ children: [], errors: [], occurrences: [], ...more },
});

test("bars stand where their spans ran, and an error shows from below the cut", () => {
  const errors = [{ short_id: "SHOP-1", description: "Boom", start_timestamp: 107.5 }];
  const late = span("late", 5, 10, { children: [span("deep", 6, 8, { errors })] });
  const root = span("root", 0, 10, { children: [late, span("early", 0, 2.25), span("blip", 3, 3)] });
  expect(formatSpanTree([root], viewOf(80), { depth: 2 }).split("\n")).toEqual([
    "SPAN               DURATION  0                10s",
    "root                    10s  ████████████████████",
    "├ early               2.25s  ████▌",
    "├ blip                  0ms        ▌",
    "└ late                   5s            ██████████",
    "  ├ ✗ SHOP-1 Boom                           ✗",
    "  └ … 1 more span",
  ]);
});

test("any tree has a line for each span, and fits the width", () => {
  const time = fc.oneof(fc.double({ min: 0, max: 50, noNaN: true }), fc.constant(-100));
  const { tree } = fc.letrec((tie) => ({
    tree: fc
      .tuple(
        awkwardText,
        time,
        time,
        fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("tree"), { maxLength: 3 })),
      )
      .map(([name, start, end, children]) => span(name, start, end, { children })),
  }));
  const count = (node) => node.children.reduce((sum, child) => sum + count(child), 1);
  fc.assert(
    fc.property(tree, fc.integer({ min: 20, max: 200 }), (root, width) => {
      const drawn = formatSpanTree([root], viewOf(width, true), { depth: Number.POSITIVE_INFINITY });
      expect(drawn.split("\n")).toHaveLength(count(root) + 1);
      expect(widest(drawn)).toBeLessThanOrEqual(width);
      expect(drawn).not.toContain("NaN");
    }),
  );
});
