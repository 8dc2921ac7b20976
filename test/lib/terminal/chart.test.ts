import { expect, test } from "bun:test";
import fc from "fast-check";
import { formatChart } from "../../../src/lib/terminal/chart.ts";
import { viewOf, widest } from "../../support/text.ts";

const START = new Date(2026, 10, 3, 9).getTime();
const series = (name, values) => ({
  name,
  points: values.map((value, index) => ({ timestamp: START + index * 3_600_000, value })),
});

test("bars stand apart, to scale, over their times", () => {
  const chart = formatChart([series("count()", [10, 0, 40, 25])], viewOf(32), { height: 2, kind: "bar" });
  expect(chart.split("\n")).toEqual([
    "40 ┤              ██████ ▂▂▂▂▂▂",
    " 0 ┤▄▄▄▄▄▄        ██████ ██████",
    "   └────────────────────────────",
    "    Nov 3 09:00      Nov 3 12:00",
    "    ■ count()",
  ]);
});

test("without colour, stacked series differ in shape", () => {
  const chart = formatChart([series("a", [1]), series("b", [1])], viewOf(20), { height: 2, kind: "area" });
  expect(chart).toMatch(/^2 ┤▒+\n0 ┤█+\n.*█ a {2}▒ b$/s);
});

test.each(["line", "area", "bar"] as const)(
  "the %s chart keeps one spike among a thousand points",
  (kind) => {
    const values = Array.from({ length: 1000 }, (_, index) => (index === 617 ? 800 : 1));
    const [top] = formatChart([series("errors", values)], viewOf(40), { height: 5, kind }).split("\n");
    expect(top).toMatch(/^800 ┤ {20,23}\S{1,2}$/);
  },
);

test("nothing to draw says so", () => {
  expect(formatChart([series("a", [null])], viewOf(40), { height: 5, kind: "line" })).toBe("No data");
});

test("any chart fits its width and has its height", () => {
  const value = fc.option(fc.double({ min: -1e9, max: 1e12, noNaN: true }).map((each) => +each.toFixed(4)));
  const values = fc.array(value, { maxLength: 200 }).map((rest) => [1, ...rest]);
  const all = fc.array(fc.tuple(fc.constantFrom("a", "注文".repeat(30)), values), {
    minLength: 1,
    maxLength: 8,
  });
  const kinds = fc.constantFrom("line", "area", "bar");
  const sizes = [fc.integer({ min: 20, max: 160 }), fc.integer({ min: 1, max: 12 })] as const;
  fc.assert(
    fc.property(all, kinds, fc.boolean(), ...sizes, (named, kind, styled, width, height) => {
      const drawn = named.map(([name, each]) => series(name, each));
      const lines = formatChart(drawn, viewOf(width, styled), { height, kind }).split("\n");
      expect(lines.findIndex((line) => line.includes("└"))).toBe(height);
      expect(widest(lines.join("\n"))).toBeLessThanOrEqual(width);
      expect(lines.join()).not.toMatch(/NaN|undefined/);
    }),
    { numRuns: 40 },
  );
});
