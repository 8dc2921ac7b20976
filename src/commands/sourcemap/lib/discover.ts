import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { unescape as percentDecode } from "node:querystring";
import ignore from "ignore";
import { CliError } from "../../../lib/base/errors.ts";
import { readTextFile } from "../../../lib/base/files.ts";

export type Selection = { ext: string; ignore: string[]; ignoreFile: string | undefined };

/** The real path of the folder that was named. A trailing `/**` means the same folder. */
export function buildFolder(cwd: string, directory: string): string {
  const path = resolve(cwd, directory.replace(/(^|[/\\])\*\*$/, "$1"));
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) return realpathSync(path);
  throw new CliError(
    "invalid_value",
    `${path} ${stats ? "is not a folder" : "does not exist"}.`,
    "Build first, then name the folder with the scripts and their maps.",
  );
}

function ignoreRules(cwd: string, { ignore: patterns, ignoreFile }: Selection) {
  const listed = ignoreFile === undefined ? "" : readTextFile(resolve(cwd, ignoreFile));
  if (listed === undefined)
    throw new CliError("invalid_value", `There is no file ${ignoreFile}.`, "Check the --ignore-file path.");
  const typed = patterns.flatMap((each) => each.split(",")).map((each) => each.trim());
  return ignore({ allowRelativePaths: true }).add(["node_modules/", ".git/"]).add(listed).add(typed);
}

/** The scripts under `root`, as sorted relative paths with forward slashes. Links are not followed. */
export function findScripts(cwd: string, root: string, selection: Selection): string[] {
  const rules = ignoreRules(cwd, selection);
  const extensions = selection.ext.split(",").map((each) => each.trim().replace(/^\.?/, "."));
  const walk = (folder: string): string[] =>
    readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
      const path = folder + entry.name;
      if (entry.isDirectory()) return rules.ignores(`${path}/`) ? [] : walk(`${path}/`);
      const isScript = entry.isFile() && extensions.some((extension) => path.endsWith(extension));
      return isScript && !rules.ignores(path) ? [path] : [];
    });
  return walk("").sort();
}

/** The file of a script's map: the one that `url` names, else one beside it. Nothing outside `root` is used. */
export function findMap(
  root: string,
  script: string,
  url: string | undefined,
): { path: string } | { reason: string } {
  const named = url?.replace(/[?#].*/, "") ?? "";
  // A map that is served from a CDN or the site's root is usually built beside its script.
  const local = percentDecode(/^([a-z][a-z\d+.-]*:|\/)/i.test(named) ? basename(named) : named);
  const found = [resolve(dirname(script), local), `${script}.map`].find((path) => {
    try {
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
  if (!found) return { reason: url ? `its map ${url} was not found` : "it has no source map" };
  const path = realpathSync(found);
  return path.startsWith(join(root, sep)) ? { path } : { reason: `its map ${path} is outside the folder` };
}
