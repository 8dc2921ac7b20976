// Writes an edit as Seer does: bare paths, no line endings compared, no newline after the last line.
import { structuredPatch } from "diff";

const linesOf = (text: string | null) => (text ? text.replace(/(\r\n|\r|\n)$/, "").split(/\r\n|\r|\n/) : []);
const withNewlines = (text: string | null) =>
  linesOf(text)
    .map((line) => `${line}\n`)
    .join("");
const range = (start: number, length: number) => (length === 1 ? `${start}` : `${start},${length}`);

/** An item of `merged_file_patches`. `before` is null for a new file, and `after` for a deleted one. */
export function seerPatch(repoName: string, path: string, before: string | null, after: string | null) {
  // A file that is edited to nothing counts as deleted.
  const type = before === null ? "A" : after ? "M" : "D";
  const [source_file, target_file] = [type === "A" ? "/dev/null" : path, type === "D" ? "/dev/null" : path];
  const found = structuredPatch(path, path, withNewlines(before), withNewlines(after), "", "", {
    context: 3,
  });
  const rows = found.hunks.length > 0 ? [`--- ${source_file}`, `+++ ${target_file}`] : [];

  const hunks = found.hunks.map(({ oldStart, oldLines, newStart, newLines, lines }) => {
    const [source_start, target_start] = [
      oldLines ? oldStart : oldStart - 1,
      newLines ? newStart : newStart - 1,
    ];
    rows.push(`@@ -${range(source_start, oldLines)} +${range(target_start, newLines)} @@`);
    let [source, target] = [oldStart, newStart];
    return {
      source_start,
      source_length: oldLines,
      target_start,
      target_length: newLines,
      section_header: "",
      lines: lines.map((line) => ({
        line_type: line[0],
        value: `${line.slice(1)}\n`,
        source_line_no: line[0] === "+" ? null : source++,
        target_line_no: line[0] === "-" ? null : target++,
        diff_line_no: rows.push(line),
      })),
    };
  });
  const lines = hunks.flatMap((hunk) => hunk.lines);
  if (lines.length > 0) lines.at(-1).value = lines.at(-1).value.slice(0, -1);
  const count = (sign: string) => lines.filter(({ line_type }) => line_type === sign).length;
  return {
    repo_name: repoName,
    diff: rows.join("\n"),
    patch: { path, type, added: count("+"), removed: count("-"), source_file, target_file, hunks },
  };
}
