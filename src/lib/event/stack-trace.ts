import stringWidth from "fast-string-width";
import { joinBlocks } from "../terminal/table.ts";
import { indent, oneLine, truncate, wrap } from "../terminal/text.ts";
import { plural } from "../terminal/values.ts";
import type { View } from "../terminal/view.ts";
import { asText, type Frame, type Stack } from "./entries.ts";

const LINES_AROUND = 3;
const FRAMES_WITH_SOURCE = 5;
const MOST_VARIABLES = 6;
const LONGEST_RUN = 3;
const MOST_FRAMES = 30;

function locationOf(frame: Frame, view: View): string {
  const whole = frame.localPath ?? frame.filename ?? frame.absPath ?? frame.module ?? frame.package;
  if (!whole) return "";
  const path = Number.isFinite(view.width)
    ? whole.replace(/.*[\\/](node_modules|site-packages)[\\/]/, "")
    : whole;
  return oneLine([path, frame.lineNo, frame.lineNo && frame.colNo].filter(Boolean).join(":"));
}

/** The name, then the place; on a line of its own where it must be, so that it stays whole and can be clicked. */
function formatFrame(frame: Frame, view: View): string {
  const { style } = view;
  const [name, location] = [oneLine(frame.function ?? "<anonymous>"), locationOf(frame, view)];
  if (!frame.inApp && !frame.localPath)
    return style.dim(truncate(`○ ${name}  ${location}`.trimEnd(), view.width));
  const head = truncate(`${frame.inApp ? style.red("●") : "○"} ${style.bold(name)}`, view.width);
  const place = frame.localPath ? style.cyan(location) : location;
  if (stringWidth(`${head}  ${place}`) <= view.width) return `${head}  ${place}`.trimEnd();
  return `${head}\n${indent(wrap(place, view.width - 2))}`;
}

function formatSource({ context, lineNo }: Frame, around: number, view: View): string {
  const { style } = view;
  const near = context
    .filter(([number]) => Math.abs(number - (lineNo ?? 0)) <= around)
    .map(([number, text]) => ({
      number,
      text: (text ?? "").replaceAll("\t", "  ").replaceAll("\n", " ").trimEnd(),
    }));
  const lines = near.slice(
    near.findIndex(({ text }) => text),
    near.findLastIndex(({ text }) => text) + 1,
  );
  const shared = Math.min(...lines.filter(({ text }) => text).map(({ text }) => text.search(/\S/)));
  const digits = Math.max(3, String(lines.at(-1)?.number).length);
  return lines
    .map(({ number, text }) => {
      const gutter = `${String(number).padStart(digits)} │`;
      const code = truncate(` ${text.slice(shared)}`.trimEnd(), view.width - gutter.length - 3);
      return number === lineNo
        ? `  ${style.red(">")}${style.dim(gutter)}${code}`
        : style.dim(`   ${gutter}${code}`);
    })
    .join("\n");
}

function formatVariables({ vars }: Frame, most: number, view: View): string {
  const all = Object.entries(vars ?? {});
  const lines = all
    .slice(0, most)
    .map(([name, value]) => `${view.style.dim(`${oneLine(name)} =`)} ${oneLine(asText(value))}`);
  if (all.length > most) lines.push(view.style.dim(`… ${plural(all.length - most, "more variable")}`));
  return lines.map((line) => truncate(`       ${view.style.dim("·")} ${line}`, view.width)).join("\n");
}

/** Neighbours that read as one: library frames, or the same call again and again. */
function runsOf(frames: readonly Frame[]): Frame[][] {
  const kind = (frame: Frame | undefined) =>
    frame && (frame.inApp ? `${frame.function} ${frame.filename} ${frame.lineNo}` : "library");
  const runs: Frame[][] = [];
  for (const frame of frames) {
    if (kind(runs.at(-1)?.[0]) === kind(frame)) runs.at(-1)?.push(frame);
    else runs.push([frame]);
  }
  return runs;
}

function formatFrames(frames: readonly Frame[], view: View, full: boolean): string {
  const own = frames.filter((frame) => frame.inApp);
  const telling = own.length > 0 ? own.slice(0, FRAMES_WITH_SOURCE) : frames.slice(0, 1);
  const detailed = (frame: Frame) => {
    const isFirst = frame === telling[0];
    const around = full ? Number.POSITIVE_INFINITY : isFirst ? LINES_AROUND : 0;
    return [
      formatFrame(frame, view),
      (full || telling.includes(frame)) && formatSource(frame, around, view),
      (full || isFirst) && formatVariables(frame, full ? Number.POSITIVE_INFINITY : MOST_VARIABLES, view),
    ]
      .filter(Boolean)
      .join("\n");
  };
  // With no frame of the app's own, the library's are all there is to go on.
  const runs = full || own.length === 0 ? frames.map((frame) => [frame]) : runsOf(frames);
  const note = (text: string) => view.style.dim(`… ${text}`);
  const shown = full ? runs : runs.slice(0, MOST_FRAMES);
  const lines = shown.flatMap((run) => {
    if (run.length <= LONGEST_RUN) return run.map(detailed);
    const more = plural(run.length - 1, run[0]?.inApp ? "more time" : "more library frame");
    return [...run.slice(0, 1).map(detailed), note(more)];
  });
  const left = runs.slice(shown.length).flat().length;
  return [...lines, ...(left > 0 ? [note(plural(left, "more frame"))] : [])].join("\n");
}

/** Each exception of a chain over its frames. A heading that only repeats `title` is left out. */
export function formatStacks(
  stacks: readonly Stack[],
  view: View,
  { title, full }: { title?: string | null; full: boolean },
): string {
  const { style } = view;
  return joinBlocks(
    stacks.map(({ type, value, thread, frames }, index) => {
      const isTitle = stacks.length === 1 && [type, value].filter(Boolean).join(": ") === title;
      const name = isTitle ? "" : [type && style.bold(style.red(type)), value].filter(Boolean).join(": ");
      return [
        wrap(index > 0 ? `${style.dim("Caused by")} ${name}` : name, view.width),
        thread && style.dim(truncate(`In thread ${oneLine(thread)}`, view.width)),
        formatFrames(frames, view, full),
      ]
        .filter(Boolean)
        .join("\n");
    }),
  );
}
