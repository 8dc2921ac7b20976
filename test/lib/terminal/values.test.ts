import { expect, test } from "bun:test";
import { formatMeasure } from "../../../src/lib/terminal/measures.ts";
import {
  formatAge,
  formatCount,
  formatMilliseconds,
  formatSparkline,
} from "../../../src/lib/terminal/values.ts";

test("numbers round up into the next unit", () => {
  expect([0, 999, 999.6, 1234, 999_999, -2500].map(formatCount)).toEqual([
    "0",
    "999",
    "1k",
    "1.2k",
    "1M",
    "-2.5k",
  ]);
  expect([0.25, 999.6, 59_999, 90_000, 5_400_000].map(formatMilliseconds)).toEqual([
    "0.25ms",
    "1s",
    "1m",
    "1m 30s",
    "1h 30m",
  ]);
});

test("a time without a zone is UTC, and a missing one has no age", () => {
  const now = Date.parse("2026-11-01T12:00:00Z");
  const ages = ["2026-11-01T09:00:00", now - 90_000, now + 5000, null].map((time) => formatAge(time, now));
  expect(ages).toEqual(["3h ago", "1m ago", "just now", ""]);
});

test("in a sparkline only zero gets the lowest bar", () => {
  expect(formatSparkline([0, 0, 1, 0, 500, 500], 3)).toBe("▁▂█");
});

test.each([
  [2.5, { type: "duration", unit: "second" }, "2.5s"],
  [1536, { type: "size", unit: "byte" }, "1.5 KiB"],
  [0, { type: "size" }, "0 B"],
  [0.1234, { type: "percentage" }, "12.34%"],
  [0.00417, { type: "rate", unit: "1/minute" }, "0.00417/min"],
  [1234567, { type: "integer" }, "1234567"],
  [1234567, { type: "integer", short: true }, "1.2M"],
  ["soon", { type: "date" }, "soon"],
  [["a", 1], {}, '["a",1]'],
  [null, { type: "duration" }, ""],
])("%j as %j is %s", (value, kind, text) => {
  expect(formatMeasure(value, kind)).toBe(text);
});
