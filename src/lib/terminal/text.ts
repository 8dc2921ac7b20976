import stringWidth from "fast-string-width";

// biome-ignore lint/suspicious/noControlCharactersInRegex: it matches the escape codes of styles.
const STYLE_CODE = /(\x1b\[[\d;]*m)/;

export function oneLine(text: string): string {
  return text.replace(/\s+/g, (space) => (/[\n\r\t\v\f\u2028\u2029]/.test(space) ? " " : space)).trim();
}

/** Wraps to a width in columns, keeping styles and indentation. An infinite width leaves the text alone. */
export function wrap(text: string, width: number): string {
  if (!Number.isFinite(width)) return text;
  const wrapLine = (line: string) => {
    if (stringWidth(line) <= width) return line;
    const margin = (/^ {0,8}/.exec(line)?.[0] ?? "").slice(0, Math.max(width / 2, 0));
    // A URL stays whole, so that it can still be clicked.
    const hard = !/https?:\/\//.test(line);
    // Loading it sets up a segmenter, which a command that wraps nothing need not wait for.
    const { wrapAnsi } = require("fast-wrap-ansi") as typeof import("fast-wrap-ansi");
    return indent(wrapAnsi(line, Math.max(width - margin.length, 2), { hard }), margin);
  };
  return text.split("\n").map(wrapLine).join("\n");
}

export function indent(text: string, margin = "  "): string {
  return text.replace(/^(?=.)/gm, margin);
}

/** As many whole characters from the start of unstyled text as fit. */
function leadingPart(text: string, width: number): string {
  // A minified line can be megabytes long, and only its start can show.
  const start = text.slice(0, (width + 1) * 16);
  if (/^[ -~]*$/.test(start)) return start.slice(0, width);
  let used = 0;
  for (const { segment, index } of new Intl.Segmenter().segment(start)) {
    used += stringWidth(segment);
    if (used > width) return start.slice(0, index);
  }
  return start;
}

/** Cuts one line to a width in columns, ending it with an ellipsis. Styles that it opens are still closed. */
export function truncate(line: string, width: number): string {
  if (!Number.isFinite(width) || stringWidth(line) <= width) return line;
  if (width < 1) return "";
  let room = width - 1;
  const parts = line.split(STYLE_CODE).map((part, index) => {
    if (index % 2 === 1) return part;
    if (room < 0) return "";
    const kept = leadingPart(part, room);
    room = kept === part ? room - stringWidth(kept) : -1;
    return room < 0 ? `${kept}…` : kept;
  });
  return parts.join("");
}

export function pad(text: string, width: number, align: "left" | "right" = "left"): string {
  const space = " ".repeat(Math.max(0, width - stringWidth(text)));
  return align === "left" ? text + space : space + text;
}
