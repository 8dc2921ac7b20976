import { expect, test } from "bun:test";
import fc from "fast-check";
import { formatGrid } from "../../../src/commands/dashboard/lib/grid.ts";
import { placeWidget } from "../../../src/commands/dashboard/lib/layout.ts";
import { awkwardText, viewOf, widest } from "../../support/text.ts";

const between = (min: number, max: number) => fc.integer({ min, max });

test("widgets that are added one by one stay on the grid and never share a cell", () => {
  const placement = fc.record({ w: between(1, 6), h: between(1, 3), dense: fc.boolean() });
  fc.assert(
    fc.property(fc.array(placement, { maxLength: 12 }), (placements) => {
      const widgets = [];
      for (const each of placements) widgets.push({ layout: placeWidget(widgets, {}, each) });
      const cells = widgets.flatMap(({ layout: { x, y, w, h } }) =>
        Array.from({ length: w * h }, (_, cell) => [x + (cell % w), y + Math.floor(cell / w)]),
      );
      expect(new Set(cells.map(String)).size).toBe(cells.length);
      expect(cells.filter(([x]) => x > 5)).toEqual([]);
    }),
  );
});

test("any layout, overlapping or missing, draws every widget within the terminal", () => {
  const values = [3, 0, 8].map((value, timestamp) => ({ timestamp, value }));
  const columns = ["a", "b", "c"].map((name) => ({ name, label: name }));
  const data = fc.oneof(
    fc.record({
      type: fc.constant("timeseries"),
      series: fc.array(
        awkwardText.map((label) => ({ label, values })),
        { maxLength: 6 },
      ),
    }),
    awkwardText.map((text) => ({ type: "table", columns, rows: [{ a: text, b: text, c: -4 }] })),
    between(-1e6, 1e9).map((value) => ({ type: "scalar", value })),
    awkwardText.map((content) => ({ type: "text", content })),
  );
  const layout = fc.option(
    fc.record({ x: between(0, 7), y: between(0, 500), w: between(0, 7), h: between(0, 50) }),
  );
  const displayType = fc.constantFrom("line", "bar", "categorical_bar");
  const widgets = fc.array(fc.record({ title: awkwardText, displayType, layout, data }), {
    minLength: 1,
    maxLength: 5,
  });
  fc.assert(
    fc.property(widgets, between(24, 200), fc.boolean(), (all, width, styled) => {
      const text = formatGrid(all, viewOf(width, styled));
      expect(widest(text)).toBeLessThanOrEqual(width);
      expect(text.match(/#\d ─╯/g).sort()).toEqual(all.map((_, index) => `#${index} ─╯`));
    }),
    { numRuns: 40 },
  );
});
