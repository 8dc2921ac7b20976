import stringWidth from "fast-string-width";
import { wrapAnsi } from "fast-wrap-ansi";
import { oneLine } from "./text.ts";
import type { View } from "./view.ts";

type Patch = {
  repo_name: string;
  path: string;
  type: "A" | "M" | "D";
  added: number;
  removed: number;
  diff: string;
};

const KINDS = { A: " (new)", M: "", D: " (deleted)" };

/** A long line goes on below, under its own sign. */
function fold(line: string, width: number): string[] {
  if (!Number.isFinite(width)) return [line];
  const [sign, code] = [line.charAt(0), line.slice(1).replaceAll("\t", "    ")];
  if (stringWidth(code) < width) return [sign + code];
  const parts = wrapAnsi(code, Math.max(width - 3, 10), { hard: true, trim: false }).split("\n");
  return parts.map((part, index) => `${sign}${index > 0 ? "↪ " : ""}${part}`);
}

/** The hunks of a unified diff, coloured. No line is ever cut, as this is what the user agrees to. */
export function formatHunks(diff: string, { style, width }: View): string {
  const lines = diff.replace(/\n$/, "").split("\n");
  const colours: Record<string, (line: string) => string> = {
    "+": style.green,
    "-": style.red,
    "@": style.dim,
    "\\": style.dim,
  };
  return lines
    .slice(
      Math.max(
        0,
        lines.findIndex((line) => line.startsWith("@@")),
      ),
    )
    .flatMap((line) => fold(line, width))
    .map((line) => colours[line.charAt(0)]?.(line) ?? line)
    .join("\n");
}

export function formatCounts({ added, removed }: Pick<Patch, "added" | "removed">, { style }: View): string {
  return `${style.green(`+${added}`)} ${style.red(`-${removed}`)}`;
}

/** Each file's name and counts over its hunks. The repository is named when there are several. */
export function formatDiff(patches: readonly Patch[], view: View): string {
  const several = patches.some((patch) => patch.repo_name !== patches[0]?.repo_name);
  return patches
    .map((patch) => {
      const name = view.style.bold(oneLine(several ? `${patch.repo_name}: ${patch.path}` : patch.path));
      return `${name}${KINDS[patch.type]}  ${formatCounts(patch, view)}\n${formatHunks(patch.diff, view)}`;
    })
    .join("\n\n");
}
