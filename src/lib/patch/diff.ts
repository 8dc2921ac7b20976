import type { Patch } from "./patch.ts";

/** `start` counts the old file's lines before the hunk. Each line begins with its sign: space, -, + or \. */
export type Hunk = { start: number; heading: string; lines: string[] };

/** Why a patch cannot be applied to a file, in words that follow the file's name. */
export type Refusal = { reason: string };

export const NO_NEWLINE = "\\ No newline at end of file";

/** How many unchanged lines Seer, like git, shows on each side of a change. */
export const CONTEXT = 3;

const FILE_HEADER = /^(diff |index |--- |\+\+\+ |new file mode 100644|deleted file mode 100|\r?$)/;
const HUNK_HEADER = /^@@ -(\d{1,9})(?:,(\d{1,9}))? \+\d+(?:,(\d{1,9}))? @@(.*)$/s;

/** A hunk's lines as they are before it (`-`) or after it (`+`), without their signs. */
export function sideOf({ lines }: Hunk, sign: "-" | "+"): string[] {
  return lines.filter((line) => line[0] === " " || line[0] === sign).map((line) => line.slice(1));
}

export function countLines(hunks: readonly Hunk[], sign: " " | "-" | "+"): number {
  let count = 0;
  for (const { lines } of hunks) for (const line of lines) if (line[0] === sign) count += 1;
  return count;
}

/**
 * Reads one file's unified diff. A hunk ends where its counts say, as a removed `-- comment` looks
 * just like a header.
 */
export function parseDiff(diff: string): Hunk[] | Refusal {
  const rows = diff.split("\n");
  while (rows.at(-1) === "") rows.pop();
  const malformed = (what: string) => ({ reason: `the patch is malformed: ${what}` });
  const hunks: Hunk[] = [];
  let row = 0;
  let end = 0;
  while (row < rows.length && FILE_HEADER.test(rows[row] ?? "")) row += 1;
  if (rows[row]?.startsWith("Binary files ")) return { reason: "it is a binary file" };

  while (row < rows.length) {
    const name = `hunk ${hunks.length + 1}`;
    const [header, first, oldCount = "1", newCount = "1", heading = ""] =
      HUNK_HEADER.exec(rows[row] ?? "") ?? [];
    if (!header) return malformed(`"${rows[row]?.slice(0, 40)}" stands where ${name} should begin`);
    let [oldLeft, newLeft] = [Number(oldCount), Number(newCount)];
    // An empty range is numbered by the line before it.
    const start = oldLeft === 0 ? Number(first) : Number(first) - 1;
    if (start < end) return malformed(`${name} is out of order`);
    end = start + oldLeft;

    const lines: string[] = [];
    for (row += 1; oldLeft > 0 || newLeft > 0 || rows[row]?.startsWith("\\"); row += 1) {
      // Trimming takes the space from an empty context line, and drops those at the very end.
      const trimmedAway = oldLeft === newLeft && oldLeft <= CONTEXT ? " " : "?";
      const line = (rows[row] ?? trimmedAway).replace(/^\r?$/, " ");
      const sign = line.charAt(0);
      if (sign === " " || sign === "-") oldLeft -= 1;
      if (sign === " " || sign === "+") newLeft -= 1;
      if (!" -+\\".includes(sign) || oldLeft < 0 || newLeft < 0)
        return malformed(`${name} does not have the lines that its header counts`);
      lines.push(sign === "\\" ? NO_NEWLINE : line);
    }
    if (!lines.some((line) => /^[-+]/.test(line))) return malformed(`${name} changes nothing`);
    hunks.push({ start, heading, lines });
  }
  return hunks;
}

export function formatHunks(hunks: readonly Hunk[]): string {
  const range = (start: number, count: number) =>
    count === 1 ? `${start + 1}` : `${count === 0 ? start : start + 1},${count}`;
  let growth = 0;
  const texts = hunks.map((hunk) => {
    const kept = countLines([hunk], " ");
    const [before, after] = [kept + countLines([hunk], "-"), kept + countLines([hunk], "+")];
    const header = `@@ -${range(hunk.start, before)} +${range(hunk.start + growth, after)} @@${hunk.heading}`;
    growth += after - before;
    return `${header}\n${hunk.lines.join("\n")}\n`;
  });
  return texts.join("");
}

function quoted(name: string): string {
  const octal = (character: string) => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  const escaped = name.replace(/["\\]|[^ -~\u0080-\uffff]/g, octal);
  return escaped === name && !name.endsWith(" ") ? name : `"${escaped}"`;
}

/** What git writes above a file's hunks. */
export function formatHeader(
  path: string,
  type: Patch["type"],
  { empty = false, executable = false },
): string {
  const [source, target] = [quoted(`a/${path}`), quoted(`b/${path}`)];
  const mode = `file mode ${executable ? 100755 : 100644}\n`;
  const header = `diff --git ${source} ${target}\n${{ A: `new ${mode}`, M: "", D: `deleted ${mode}` }[type]}`;
  if (empty) return header;
  // A tab tells where a name with spaces ends.
  const label = (name: string, absent: boolean) =>
    absent ? "/dev/null" : name.includes(" ") ? `${name}\t` : name;
  return `${header}--- ${label(source, type === "A")}\n+++ ${label(target, type === "D")}\n`;
}
