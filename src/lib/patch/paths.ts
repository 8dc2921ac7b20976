import { foldersOf } from "../base/folders.ts";

/** `.git` as some file system would read it: in any case, padded, as a stream, or by its short name. */
const GIT_FOLDER = /^(\.git|git~1)[. ]*(:.*)?$/i;
const IGNORED_BY_MACOS = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;
const NOT_ON_WINDOWS = /[<>:"|?*]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/i;

/** Why a patch may not name this path, going by its spelling alone. */
export function pathProblem(path: string, platform: NodeJS.Platform): string | undefined {
  const parts = path.split(/[/\\]/);
  if (/^([/\\]|[a-z]:)/i.test(path)) return "the path is absolute";
  if (parts.includes("..")) return "the path has .. in it";
  if (parts.some((part) => GIT_FOLDER.test(part.replace(IGNORED_BY_MACOS, ""))))
    return "the path is under .git";
  if (/[\\\p{Cc}\p{Surrogate}]/u.test(path)) return "the path has a backslash or a control character in it";
  if (parts.includes("") || parts.includes(".")) return "the path has an empty part";
  if (platform === "win32" && parts.some((part) => NOT_ON_WINDOWS.test(part)))
    return "the path is not a valid name on Windows";
  return undefined;
}

/** The paths that name the same file as another, or a folder on the way to it, on any file system. */
export function collidingPaths(paths: readonly string[]): Set<string> {
  const fold = (path: string) => path.normalize().toLowerCase();
  const uses = new Map<string, number>();
  for (const path of paths.map(fold)) {
    for (const name of [...foldersOf(path), path]) uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  return new Set(paths.filter((path) => uses.get(fold(path)) !== 1));
}
