import { isUtf8 } from "node:buffer";

type Encoding = "utf8" | "utf16le" | "utf16be" | "latin1";

/**
 * A file taken apart so that it can be put together again byte for byte. `latin1` stands for all that
 * is not Unicode: each character is then one byte, whatever it means.
 */
export type Text = { encoding: Encoding; bom: boolean; lines: string[]; endings: string[] };

const BOMS = { utf8: "efbbbf", latin1: "efbbbf", utf16le: "fffe", utf16be: "feff" };

/** What Windows-1252 has at 0x80 to 0x9f, where Latin-1 has controls. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const NOT_ASCII = /[\u0080-\uffff]/;

function encodingOf(bytes: Buffer): Encoding {
  const start = bytes.length % 2 === 0 ? bytes.toString("hex", 0, 2) : "";
  if (start === BOMS.utf16le) return "utf16le";
  if (start === BOMS.utf16be) return "utf16be";
  return isUtf8(bytes) ? "utf8" : "latin1";
}

export function toBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether two files, either of which may be absent, are the same. */
export function sameBytes(a: Uint8Array | null, b: Uint8Array | null): boolean {
  return a && b ? Buffer.compare(a, b) === 0 : a === b;
}

export function sameLines(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((line, index) => line === b[index]);
}

export const hasWords = (line: string) => /[\p{L}\p{N}]/u.test(line);

export function readText(content: Uint8Array): Text {
  const bytes = toBuffer(content);
  const encoding = encodingOf(bytes);
  const bom = bytes.toString("hex", 0, 3).startsWith(BOMS[encoding]);
  const body = bytes.subarray(bom ? BOMS[encoding].length / 2 : 0);
  const whole =
    encoding === "utf16be" ? Buffer.from(body).swap16().toString("utf16le") : body.toString(encoding);

  const separator = whole.includes("\n") ? "\n" : "\r";
  const lines = whole.split(separator);
  const last = lines.pop();
  const endings: string[] = lines.map((line, index) => {
    if (!line.endsWith("\r")) return separator;
    lines[index] = line.slice(0, -1);
    return "\r\n";
  });
  if (last) {
    lines.push(last);
    endings.push("");
  }
  return { encoding, bom, lines, endings };
}

export function writeText({ encoding, bom, lines, endings }: Text): Buffer {
  const whole = lines.map((line, index) => line + endings[index]).join("");
  const body = encoding === "utf16be" ? Buffer.from(whole, "utf16le").swap16() : Buffer.from(whole, encoding);
  return bom ? Buffer.concat([Buffer.from(BOMS[encoding], "hex"), body]) : body;
}

/**
 * Gives a function that spells a patch's line as this file does, or undefined where it cannot. Patches are
 * Unicode, so their author decoded any other file first, in one of a few ways.
 */
export function spellerFor({ encoding, lines }: Text): (line: string) => string | undefined {
  if (encoding !== "latin1") return (line) => (/\p{Surrogate}/u.test(line) ? undefined : line);

  const spellings = new Map<string, string | undefined>();
  let western = true;
  for (const line of lines.filter((each) => NOT_ASCII.test(each))) {
    const bytes = Buffer.from(line, "latin1");
    // Lines of UTF-8, or whole words of high bytes, mean that the file is in some other encoding.
    if (isUtf8(bytes) || /[\x80-\xff]{4}/.test(line)) western = false;
    const windows = line.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
    for (const reading of [line, windows, bytes.toString("utf8")]) {
      const ambiguous = spellings.has(reading) && spellings.get(reading) !== line;
      spellings.set(reading, ambiguous ? undefined : line);
    }
  }
  return (line) => {
    if (!NOT_ASCII.test(line)) return line;
    if (spellings.has(line) || !western) return spellings.get(line);
    const bytes = line.replace(/[\u0100-\uffff]/g, (character) => {
      const index = WINDOWS_1252.indexOf(character);
      return index < 0 ? character : String.fromCharCode(0x80 + index);
    });
    return /[\u0100-\uffff]/.test(bytes) ? undefined : bytes;
  };
}

/** Each line with its `\n`. */
export function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}
