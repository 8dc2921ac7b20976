import stringWidth from "fast-string-width";
import { oneLine, pad, truncate } from "./text.ts";
import { formatCount } from "./values.ts";
import type { View } from "./view.ts";

/** Timestamps are in milliseconds. A null value is a gap. */
export type Series = { name: string; points: ReadonlyArray<{ timestamp: number; value: number | null }> };

type ChartOptions = {
  /** Rows of the plot. The time axis adds two, and the legend one or more. */
  height: number;
  /** Areas and bars are stacked. */
  kind: "line" | "area" | "bar";
  formatValue?: (value: number) => string;
};

/** Each series' value at each of the chart's times. */
type Values = Array<Array<number | undefined>>;
type Plot = { columns: number; rows: number; low: number; high: number };
type Cell = { mark: string; series: number } | undefined;

/** Still fits 80 columns when indented. */
const WIDTH_IN_A_PIPE = 78;
const COLORS = ["magenta", "cyan", "yellow", "green", "blue", "red"] as const;
/** Without colour, shape tells the series apart. */
const SHAPES = { line: "•×+○◆▪", area: "█▒▓░#=", bar: "█▒▓░#=" };
/** A braille character is two columns of four dots, each a bit of its code. */
const DOTS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
const DAY = 86_400_000;

const sum = (values: ReadonlyArray<number | undefined>) =>
  values.reduce<number>((total, value) => total + Math.max(value ?? 0, 0), 0);

/** The next round number, so that the axis reads 0, 300, 600 and not 0, 287, 574. */
function roundUp(value: number): number {
  if (value <= 0) return 0;
  const unit = 10 ** Math.floor(Math.log10(value));
  return ([1, 1.2, 1.6, 2, 3, 4, 5, 6, 8].find((step) => step * unit >= value) ?? 10) * unit;
}

function plotLines(values: Values, { columns, rows, low, high }: Plot): Cell[][] {
  const cells = Array.from({ length: rows }, () => new Array<Cell>(columns).fill(undefined));
  const dot = (x: number, y: number, series: number) => {
    const row = cells[y >> 2] ?? [];
    const bits = (row[x >> 1]?.mark.charCodeAt(0) ?? 0x2800) | (DOTS[(y % 4) * 2 + (x % 2)] ?? 0);
    row[x >> 1] = { mark: String.fromCharCode(bits), series };
  };
  // The first series is drawn last, and so stays on top.
  for (const [series, line] of [...values.entries()].reverse()) {
    const places = line.map((value, index) =>
      value === undefined
        ? undefined
        : {
            x: (index / Math.max(line.length - 1, 1)) * (columns * 2 - 1),
            y: ((high - value) / (high - low)) * (rows * 4 - 1),
          },
    );
    for (const [index, to] of places.entries()) {
      if (!to) continue;
      const from = places[index - 1] ?? to;
      const steps = Math.ceil(Math.max(to.x - from.x, Math.abs(to.y - from.y), 1));
      for (let step = 0; step <= steps; step += 1) {
        const along = (axis: "x" | "y") => Math.round(from[axis] + ((to[axis] - from[axis]) * step) / steps);
        dot(along("x"), along("y"), series);
      }
    }
  }
  return cells;
}

/** `stacks` holds the values of all series at each time. */
function plotStacks(stacks: Values, { columns, rows, high }: Plot, gaps: boolean): Cell[][] {
  const timeAt = (column: number) => Math.floor((column * stacks.length) / columns);
  const slot = Math.floor(columns / stacks.length);
  const shown = Array.from({ length: columns }, (_, column) => {
    const [first, next] = [timeAt(column), timeAt(column + 1)];
    // All bars are equally wide, and the gaps take up what is left over.
    if (gaps && slot >= 2 && timeAt(column - slot + 1) === first) return [];
    // Where several times share a column it shows the highest, so that no spike is lost.
    return stacks
      .slice(first, Math.max(next, first + 1))
      .reduce((highest, stack) => (sum(stack) > sum(highest) ? stack : highest));
  });
  const cell = (stack: Values[number], floor: number): Cell => {
    const eighths = Math.min(Math.ceil(((sum(stack) / high) * rows - floor) * 8), 8);
    if (eighths <= 0) return undefined;
    const middle = Math.min(((floor + eighths / 16) / rows) * high, sum(stack));
    const series = stack.findIndex((_, index) => sum(stack.slice(0, index + 1)) >= middle);
    return { mark: "▁▂▃▄▅▆▇█".charAt(eighths - 1), series };
  };
  return Array.from({ length: rows }, (_, row) => shown.map((stack) => cell(stack, rows - 1 - row)));
}

/** The first, middle and last time in local time, as many of them as fit. */
function timeLabels(first: number, last: number, width: number): string {
  const label = (time: number) => {
    const [, month, day, , clock = ""] = new Date(time).toString().split(" ");
    const date = `${month} ${Number(day)}`;
    return last - first > 5 * DAY ? date : `${date} ${clock.slice(0, 5)}`;
  };
  const [start, middle, end] = [label(first), label((first + last) / 2), label(last)];
  if (first === last || start.length + end.length + 2 > width) return truncate(start, width);
  const fitsMiddle = width >= middle.length * 3 + 12;
  const left = fitsMiddle ? pad(start, Math.floor((width - middle.length) / 2)) + middle : start;
  return left + pad(end, width - left.length, "right");
}

/** Entries side by side, on as many lines as they need. */
function flow(entries: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const entry of entries) {
    const joined = `${lines.at(-1)}  ${entry}`;
    if (lines.length > 0 && stringWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(entry);
  }
  return lines;
}

/** Series over time, with both axes and a legend, as wide as the view. */
export function formatChart(series: readonly Series[], view: View, options: ChartOptions): string {
  const { height: rows, kind, formatValue = formatCount } = options;
  const { style } = view;
  const known = series.map(({ points }) => new Map(points.map(({ timestamp, value }) => [timestamp, value])));
  const times = [...new Set(known.flatMap((points) => [...points.keys()]))].sort((a, b) => a - b);
  const values = known.map((points) => times.map((time) => points.get(time) ?? undefined));
  const all = values.flat().filter((value) => value !== undefined);
  if (all.length === 0) return style.dim("No data");

  const stacks = times.map((_, index) => values.map((line) => line[index]));
  const reached = kind === "line" ? all : stacks.map(sum);
  const low = -roundUp(-reached.reduce((least, value) => Math.min(least, value), 0));
  const high = roundUp(reached.reduce((most, value) => Math.max(most, value), 0)) || (low < 0 ? 0 : 1);
  const labels = new Map([
    ...(rows >= 5 && rows % 2 === 1 ? [[(rows - 1) / 2, formatValue((low + high) / 2)] as const] : []),
    [rows - 1, low === 0 ? "0" : formatValue(low)],
    [0, formatValue(high)],
  ]);
  const margin = Math.max(...[...labels.values()].map((label) => stringWidth(label)));
  const width = Number.isFinite(view.width) ? view.width : WIDTH_IN_A_PIPE;
  const plot = { columns: Math.max(width - margin - 2, 1), rows, low, high };

  const byShape = !view.styled && series.length > 1;
  const paint = (mark: string, index: number) =>
    byShape
      ? SHAPES[kind].charAt(index % COLORS.length)
      : style[COLORS[index % COLORS.length] ?? "red"](mark);
  const cells = kind === "line" ? plotLines(values, plot) : plotStacks(stacks, plot, kind === "bar");
  const lines = cells.map((row, index) => {
    const axis = `${pad(labels.get(index) ?? "", margin, "right")} ${labels.has(index) ? "┤" : "│"}`;
    return style.dim(axis) + row.map((cell) => (cell ? paint(cell.mark, cell.series) : " ")).join("");
  });
  const legend = series.map(({ name }, index) => `${paint("■", index)} ${oneLine(name)}`);
  const below = [
    style.dim(timeLabels(times[0] ?? 0, times.at(-1) ?? 0, plot.columns)),
    ...flow(legend, plot.columns).map((line) => truncate(line, view.width - margin - 2)),
  ];
  return [
    ...lines.map((line) => line.trimEnd()),
    style.dim(`${" ".repeat(margin)} └${"─".repeat(plot.columns)}`),
    ...below.map((line) => " ".repeat(margin + 2) + line),
  ].join("\n");
}
