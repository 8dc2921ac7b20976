import fc from "fast-check";
import { createStyle } from "../../src/lib/terminal/view.ts";

export const viewOf = (width: number, styled = false) => ({
  style: createStyle(styled),
  styled,
  width,
  now: 0,
});

/** Measured by Bun, not by the library that the code under test uses. */
export const widest = (text: string) => Math.max(...text.split("\n").map((line) => Bun.stringWidth(line)));

/** Text with wide, joined and combining characters. */
export const awkwardText = fc.string({
  unit: fc.constantFrom("a", "word", " ", "商", "한", "Ａ", "🙂", "👩‍💻", "🇩🇪", "e\u0301"),
  maxLength: 40,
  size: "max",
});
