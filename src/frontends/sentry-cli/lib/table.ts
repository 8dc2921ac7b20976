import stringWidth from "fast-string-width";
import { harmless } from "../../../lib/terminal/harmless.ts";
import { parseTime, plural } from "../../../lib/terminal/values.ts";

type Cell = string | number | boolean | null | undefined;

/** A column's title and its cells. `false` leaves the column out. */
export type Columns<T> = Record<string, ((row: T) => Cell) | false>;

/** A table as Rust draws it, which scripts take apart at the bars. A cell may have several lines. */
export function formatBoxed<T>(rows: readonly T[], columns: Columns<T>): string {
  const shown = Object.entries(columns).flatMap(([title, cell]) => (cell ? [{ title, cell }] : []));
  const titles = shown.map(({ title }) => title);
  const lines = rows.flatMap((row) => {
    const cells = shown.map(({ cell }) => harmless(String(cell(row) ?? "") || "-").split("\n"));
    const height = Math.max(...cells.map(({ length }) => length));
    return Array.from({ length: height }, (_, index) => cells.map((cell) => cell[index] ?? ""));
  });
  const widths = titles.map((title, index) =>
    lines.reduce((widest, cells) => Math.max(widest, stringWidth(cells[index] ?? "")), title.length),
  );
  const draw = (cells: string[]) =>
    `| ${cells.map((cell, index) => cell + " ".repeat((widths[index] ?? 0) - stringWidth(cell))).join(" | ")} |`;
  const rule = `+${widths.map((width) => "-".repeat(width + 2)).join("+")}+`;
  return [rule, draw(titles), rule, ...lines.map(draw), rule].join("\n");
}

const UNITS = { day: 86_400, hour: 3600, minute: 60 };

/** How long ago, in Rust's words: `16 hours`. */
export function formatElapsed(time: string, now: number): string {
  const seconds = Math.max(0, (now - parseTime(time)) / 1000);
  const [unit, size] = Object.entries(UNITS).find(([, each]) => seconds >= each) ?? ["second", 1];
  return plural(Math.floor(seconds / size), unit);
}
