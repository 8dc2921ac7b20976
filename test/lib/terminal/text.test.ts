import { expect, test } from "bun:test";
import fc from "fast-check";
import { oneLine, pad, truncate, wrap } from "../../../src/lib/terminal/text.ts";
import { awkwardText, viewOf, widest } from "../../support/text.ts";

const { style } = viewOf(80, true);

test("a cut line is the start of the whole one, and uses all but at most one column", () => {
  fc.assert(
    fc.property(awkwardText, awkwardText, fc.integer({ min: 1, max: 60 }), (first, second, width) => {
      const line = style.red(first) + second;
      const cut = truncate(line, width);
      if (widest(line) <= width) return void expect(cut).toBe(line);
      expect(widest(cut)).toBeWithin(width - 1, width + 1);
      expect(cut).toContain("…");
      expect(first + second).toStartWith(Bun.stripANSI(cut).slice(0, -1));
    }),
  );
});

test("a cut splits no character, and leaves no style open", () => {
  expect(truncate("👩‍💻👩‍💻👩‍💻", 4)).toBe("👩‍💻…");
  expect(truncate("商品", 2)).toBe("…");
  expect(truncate(style.red("abcdef"), 4)).toBe(style.red("abc…"));
  expect(truncate("abc", 0)).toBe("");
});

test("wrapping fits the width, and loses only spaces", () => {
  fc.assert(
    fc.property(awkwardText, fc.integer({ min: 4, max: 60 }), (text, width) => {
      const wrapped = wrap(text, width);
      expect(widest(wrapped)).toBeLessThanOrEqual(width);
      expect(wrapped.replace(/\s/g, "").normalize()).toBe(text.replace(/\s/g, "").normalize());
    }),
  );
});

test("wrapping keeps the indentation, and a URL whole", () => {
  expect(wrap("  one two three", 10)).toBe("  one two\n  three");
  expect(wrap("see https://example.com/a/long/path", 10)).toBe("see\nhttps://example.com/a/long/path");
});

test("one line keeps plain spaces, and padding counts columns", () => {
  expect(oneLine(" a  b \n\t c\n")).toBe("a  b c");
  expect(pad("商", 4, "right")).toBe("  商");
});
