// Which files of a tree are worth reading for a DSN, likeliest first.

import { type Dirent, readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { decodeText } from "../state/files.ts";
import { ancestors } from "../state/folders.ts";
import { ENV_FILES } from "./env-file.ts";

/** `owner` is the folder of the package that the file belongs to. */
export type SourceFile = { path: string; owner: string };

const LARGEST_FILE = 1024 * 1024;
/** Below a package's own folder. */
const DEEPEST = 3;
// These bound the time on any tree, and unlike a deadline give the same answer on every run.
const MOST_FOLDERS = 4000;
const MOST_FILES = 2000;

export const MANIFEST =
  /^(package\.json|deno\.jsonc?|pyproject\.toml|setup\.py|requirements\.txt|go\.mod|Cargo\.toml|Gemfile|composer\.json|pom\.xml|build\.gradle(\.kts)?|mix\.exs|pubspec\.yaml|Package\.swift)$|\.csproj$/;
const SKIPPED_FOLDER =
  /^(\..*|node_modules|bower_components|vendor|venv|site-packages|Pods|dist|build|out|target|coverage|__\w+__|tests?|specs?|e2e|fixtures?|testdata|mocks?|examples?|samples?|docs?)$/i;
const SOURCE =
  /\.([cm]?[jt]sx?|vue|svelte|astro|html|py|rb|php|go|rs|java|kts?|scala|cs|swift|mm?|dart|exs?|c|cpp|json|ya?ml|toml|properties|xml|plist|ini)$/;
const SKIPPED_FILE =
  /[._-](test|spec|fixture|mock|example|sample|stories|min|lock|d)\.|^(test_|conftest\.)|Tests?\.\w+$/;
const LIKELIEST = /sentry|instrument/i;
const LIKELY =
  /^_?(main|index|app|server|settings|config|program|manage|[aw]sgi|__init__|init|hooks|entry|bootstrap)/i;

/** The bytes of a regular file that is small enough, or why it was left alone. Opening a pipe would block. */
export function readSmallFile(path: string): Buffer | "absent" | "too large" | "unreadable" {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return "absent";
    return stats.size > LARGEST_FILE ? "too large" : readFileSync(path);
  } catch {
    return "unreadable";
  }
}

export function listFolder(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The `.gitignore` files in force, nearest first. */
export type Rules = ReadonlyArray<{ base: string; patterns: Ignore }>;

export function withRulesOf(base: string, outer: Rules): Rules {
  const bytes = readSmallFile(join(base, ".gitignore"));
  if (typeof bytes === "string") return outer;
  return [{ base, patterns: ignore({ allowRelativePaths: true }).add(decodeText(bytes)) }, ...outer];
}

export function isIgnored(path: string, rules: Rules, ending = ""): boolean {
  for (const { base, patterns } of rules) {
    const { ignored, unignored } = patterns.test(path.slice(base.length + 1).replaceAll(sep, "/") + ending);
    if (ignored || unignored) return ignored;
  }
  return false;
}

type Folder = SourceFile & { depth: number; rules: Rules };

function rulesAbove(start: string, root: string): Rules {
  const above = ancestors(start).filter((folder) => folder !== start && folder.startsWith(root));
  return above.reduceRight<Rules>((rules, folder) => withRulesOf(folder, rules), []);
}

/** Walks `start` breadth first. `root` is the top of its repository, from where `.gitignore` files count. */
export function findSourceFiles(
  start: string,
  root: string,
): { sources: SourceFile[]; envFolders: SourceFile[] } {
  const queue: Folder[] = [{ path: start, owner: start, depth: 0, rules: rulesAbove(start, root) }];
  const ranks: Array<Array<{ folder: Folder; name: string }>> = [[], [], []];
  const envFolders: SourceFile[] = [];

  for (const folder of queue) {
    const entries = listFolder(folder.path);
    const dotted = entries.filter(({ name }) => name[0] === ".").map(({ name }) => name);
    // Another repository is another project.
    if (folder.path !== start && dotted.includes(".git")) continue;
    if (entries.some(({ name }) => MANIFEST.test(name)))
      Object.assign(folder, { owner: folder.path, depth: 0 });
    if (dotted.includes(".gitignore")) folder.rules = withRulesOf(folder.path, folder.rules);
    if (dotted.some((name) => ENV_FILES.includes(name))) envFolders.push(folder);

    const namesOf = (fits: (entry: Dirent) => boolean) =>
      entries
        .filter(fits)
        .map(({ name }) => name)
        .sort();
    for (const name of namesOf((entry) => entry.isFile())) {
      const rank = ranks[LIKELIEST.test(name) ? 0 : LIKELY.test(name) ? 1 : 2];
      if (rank && rank.length < MOST_FILES && SOURCE.test(name) && !SKIPPED_FILE.test(name))
        rank.push({ folder, name });
    }
    if (folder.depth === DEEPEST) continue;
    for (const name of namesOf((entry) => entry.isDirectory())) {
      if (queue.length === MOST_FOLDERS) break;
      const path = folder.path + sep + name;
      if (!SKIPPED_FOLDER.test(name) && !isIgnored(path, folder.rules, "/"))
        queue.push({ ...folder, path, depth: folder.depth + 1 });
    }
  }

  const sources = ranks
    .flat()
    .slice(0, MOST_FILES)
    .map(({ folder, name }) => ({ ...folder, path: folder.path + sep + name }))
    .filter(({ path, rules }) => !isIgnored(path, rules));
  return { sources, envFolders };
}
