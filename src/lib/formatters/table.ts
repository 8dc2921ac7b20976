import stringWidth from "string-width";
import { oneLine, pad, truncate, wrap } from "../terminal/text.ts";
import type { View } from "../terminal/view.ts";

export type Column<T> = {
  title: string;
  cell(row: T): string | null | undefined;
  align?: "right";
  /** The narrowest that the column may be cut to. Without it, its values stay whole. */
  shrinkTo?: number;
  /** When the table is still too wide, columns go in this order, 1 first. */
  drop?: number;
  /** For a column that draws, in which leading spaces mean something. */
  keepsIndent?: true;
};

const GAP = "  ";

type Measured<T> = { column: Column<T>; cells: string[]; width: number };

function fit<T>(columns: Measured<T>[], available: number): Measured<T>[] {
  const narrowest = ({ column, width }: Measured<T>) => Math.min(width, column.shrinkTo ?? width);
  const total = (widths: number[]) => widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);

  const [firstToGo] = columns
    .filter(({ column }) => column.drop)
    .sort((a, b) => (a.column.drop ?? 0) - (b.column.drop ?? 0));
  if (firstToGo && total(columns.map(narrowest)) > available) {
    return fit(
      columns.filter((each) => each !== firstToGo),
      available,
    );
  }
  // The widest columns give way first: find the largest cap that fits.
  const capped = (cap: number) => columns.map((each) => Math.max(narrowest(each), Math.min(each.width, cap)));
  let cap = available;
  while (cap > 0 && total(capped(cap)) > available) cap -= 1;
  const widths = capped(cap);
  return columns.map((each, index) => ({ ...each, width: widths[index] ?? each.width }));
}

/** A table that fits the terminal. In a pipe it keeps every column and every character. */
export function formatTable<T>(rows: readonly T[], columns: readonly Column<T>[], view: View): string {
  const measured = columns.map((column) => {
    const tidy = (cell: string) => (column.keepsIndent ? (/^ */.exec(cell)?.[0] ?? "") : "") + oneLine(cell);
    const cells = [view.style.dim(column.title), ...rows.map((row) => tidy(column.cell(row) ?? ""))];
    return { column, cells, width: cells.reduce((widest, cell) => Math.max(widest, stringWidth(cell)), 0) };
  });
  const shown = Number.isFinite(view.width) ? fit(measured, view.width) : measured;
  const line = (index: number) =>
    shown
      .map(({ column, cells, width }) => {
        const cell = cells[index] ?? "";
        return pad(Number.isFinite(view.width) ? truncate(cell, width) : cell, width, column.align);
      })
      .join(GAP)
      .trimEnd();
  return Array.from({ length: rows.length + 1 }, (_, index) => line(index)).join("\n");
}

export type Detail = readonly [label: string, value: string | null | undefined];

/** Labelled values in two columns. Those without a value are left out. */
export function formatDetails(details: readonly Detail[], view: View): string {
  const shown = details.filter(([, value]) => value);
  const widest = shown.reduce((width, [label]) => Math.max(width, stringWidth(label)), 0);
  const labelWidth = Math.min(widest, Math.floor(view.width / 2));
  const margin = " ".repeat(labelWidth) + GAP;
  return shown
    .map(([label, value]) => {
      const text = wrap(value ?? "", view.width - margin.length).replaceAll("\n", `\n${margin}`);
      return view.style.dim(pad(truncate(oneLine(label), labelWidth), labelWidth)) + GAP + text;
    })
    .join("\n");
}

/** A heading over an indented body, or nothing where there is no body. */
export function formatSection(title: string, body: (inner: View) => string, view: View): string {
  const text = body({ ...view, width: view.width - 2 });
  return text && `${view.style.bold(title)}\n${text.replace(/^(?=.)/gm, "  ")}`;
}

/** Blocks of text with a blank line between them; empty ones are left out. */
export function joinBlocks(blocks: ReadonlyArray<string | false | null | undefined>): string {
  return blocks.filter(Boolean).join("\n\n");
}
