import stringWidth from "fast-string-width";
import { pad, wrap } from "./text.ts";
import type { View } from "./view.ts";

const GAP = "  ";

const widest = (texts: string[]) => texts.reduce((width, text) => Math.max(width, stringWidth(text)), 0);

/** The widest columns give way first, each down to its longest word. Undefined where even that does not fit. */
function columnWidths(columns: string[][], available: number): number[] | undefined {
  const ranges = columns.map((cells) => ({
    least: widest(cells.flatMap((cell) => cell.split(" "))),
    most: widest(cells),
  }));
  for (let cap = Math.min(available, widest(columns.flat())); cap >= 0; cap -= 1) {
    const widths = ranges.map(({ least, most }) => Math.max(least, Math.min(most, cap)));
    if (widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) <= available) return widths;
  }
  return undefined;
}

/** A table of prose, which loses no word: cells wrap, and where they cannot, each row becomes a record. */
export function formatWrappedTable(titles: string[], rows: string[][], view: View): string {
  const { dim } = view.style;
  const columns = titles.map((title, index) => [title, ...rows.map((row) => row[index] ?? "")]);
  const widths = columnWidths(columns, view.width);
  if (!widths) {
    const record = (row: string[]) => titles.map((title, index) => `${dim(`${title}:`)} ${row[index] ?? ""}`);
    return wrap(
      (rows.length > 0 ? rows : [[]]).map((row) => record(row).join("\n")).join("\n\n"),
      view.width,
    );
  }
  const linesOf = (row: string[]) => {
    const cells = widths.map((width, index) => ({ width, lines: wrap(row[index] ?? "", width).split("\n") }));
    const height = Math.max(...cells.map(({ lines }) => lines.length));
    return Array.from({ length: height }, (_, line) =>
      cells
        .map(({ width, lines }) => pad(lines[line] ?? "", width))
        .join(GAP)
        .trimEnd(),
    );
  };
  return [titles.map((title) => dim(title)), ...rows].flatMap(linesOf).join("\n");
}
