import stringWidth from "string-width";
import wrapAnsi from "wrap-ansi";

export function oneLine(text: string): string {
  return text.replace(/\s*[\n\t]\s*/g, " ").trim();
}

/** Wraps to a width in columns, keeping styles and indentation. An infinite width leaves the text alone. */
export function wrap(text: string, width: number): string {
  if (!Number.isFinite(width)) return text;
  const wrapLine = (line: string) => {
    if (stringWidth(line) <= width) return line;
    const margin = /^ {0,8}/.exec(line)?.[0] ?? "";
    // A URL stays whole, so that it can still be clicked.
    const hard = !/https?:\/\//.test(line);
    return indent(wrapAnsi(line, Math.max(width - margin.length, 10), { hard }), margin);
  };
  return text.split("\n").map(wrapLine).join("\n");
}

export function indent(text: string, margin = "  "): string {
  return text.replace(/^(?=.)/gm, margin);
}

/** Cuts one line to a width in columns, ending it with an ellipsis. */
export function truncate(line: string, width: number): string {
  if (!Number.isFinite(width) || stringWidth(line) <= width) return line;
  if (width < 2) return "…".slice(0, Math.max(width, 0));
  // A minified line can be megabytes long, and only its start can show.
  const start = line.slice(0, width * 40);
  return `${wrapAnsi(start, width - 1, { hard: true, wordWrap: false, trim: false }).split("\n")[0]}…`;
}

export function pad(text: string, width: number, align: "left" | "right" = "left"): string {
  const space = " ".repeat(Math.max(0, width - stringWidth(text)));
  return align === "left" ? text + space : space + text;
}
