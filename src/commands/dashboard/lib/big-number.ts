import stringWidth from "fast-string-width";
import type { View } from "../../../lib/terminal/view.ts";

const SYMBOLS = "0123456789.-";
const FONT = [
  "┏━┓ ╺┓  ┏━┓ ┏━┓ ╻ ╻ ┏━╸ ┏━┓ ┏━┓ ┏━┓ ┏━┓         ",
  "┃ ┃  ┃  ┏━┛ ╺━┫ ┗━┫ ┗━┓ ┣━┓   ┃ ┣━┫ ┗━┫     ╺━╸ ",
  "┗━┛ ╺┻╸ ┗━╸ ┗━┛   ╹ ┗━┛ ┗━┛   ╹ ┗━┛ ┗━┛ ▪       ",
];

/** A value such as "1.2k" in digits three lines tall, with its unit beside them. Small, where they do not fit. */
export function formatBigNumber(value: string, { style, width }: View): string {
  const [, digits, unit = ""] = /^(-?[\d.]+)(\D*)$/.exec(value) ?? [];
  const glyph = (row: string, symbol: string) => {
    const start = SYMBOLS.indexOf(symbol) * 4;
    return row.slice(start, start + (symbol === "." ? 1 : 3));
  };
  const rows = FONT.map((row) => [...(digits ?? "")].map((symbol) => glyph(row, symbol)).join(""));
  const suffix = unit && ` ${unit.trim()}`;
  if (!digits || stringWidth(rows[0] + suffix) > width) return style.bold(value);
  return rows.map((row, index) => style.magenta(row) + (index === 2 ? style.bold(suffix) : "")).join("\n");
}
