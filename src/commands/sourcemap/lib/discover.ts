import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import ignore from "ignore";
import { CliError } from "../../../lib/base/errors.ts";
import { readTextFile } from "../../../lib/base/files.ts";
import { ancestors, relativePath } from "../../../lib/base/folders.ts";
import { existingPaths } from "../../../lib/base/named-paths.ts";
import type { Context } from "../../../lib/command/context.ts";
import { splitAtCommas } from "../../../lib/command/parameters.ts";

export type Selection = {
  ext: string[];
  ignore: string[];
  ignoreFile: string | undefined;
  allFiles?: boolean;
  allowMissing?: boolean;
};

/** A real path, and its name under the folder that was named, with forward slashes. */
export type Listed = { path: string; name: string };

export type Listing = {
  /** The folders that were named, and those of the files that were. Nothing outside them is used. */
  roots: string[];
  /** The folder that holds them all. */
  directory: string;
  extensions: string[];
  scripts: Listed[];
  /** `isAskedFor`: by its extension or its own path, and not only for some script's sake. */
  maps: Array<Listed & { isAskedFor: boolean }>;
};

/** A file or a folder to look at, and the folder from which names count. */
type Place = { root: string; path: string };

export const SCRIPT_EXTENSIONS = ".js,.cjs,.mjs";
const GLOB = /[*?[{]/;

export const isInside = (folder: string, path: string) => path.startsWith(join(folder, sep));

function placeAt(path: string, rootOfFile = dirname(path)): Place {
  if (statSync(path).isDirectory()) return { root: realpathSync(path), path: realpathSync(path) };
  const root = realpathSync(rootOfFile);
  return { root, path: join(root, relativePath(rootOfFile, path)) };
}

/** A folder that matches is as if it were named. A file keeps the part of its path that the pattern stands for. */
async function expand(cwd: string, pattern: string): Promise<Place[]> {
  const parts = pattern.split(sep).join("/").split("/");
  const firstGlob = parts.findIndex((part) => GLOB.test(part));
  const base = resolve(cwd, [...parts.slice(0, firstGlob), "."].join("/"));
  const { glob } = await import("tinyglobby");
  const options = { cwd: base, onlyFiles: false, expandDirectories: false, ignore: "**/node_modules/**" };
  const matches = await glob(parts.slice(firstGlob).join("/"), options);
  const places = matches.sort().map((match) => placeAt(resolve(base, match), base));
  return places.sort((a, b) => Number(a.path === a.root) - Number(b.path === b.root));
}

async function findPlaces(context: Context, named: readonly string[], { allowMissing }: Selection) {
  const hint = "Build first, then name the folder with the scripts and their maps.";
  const places: Place[] = [];
  // A trailing `/**` means the folder itself.
  for (const name of named.map((each) => each.replace(/(^|[/\\])\*\*$/, "$1."))) {
    // Names such as `[id].js` are common in builds, so what exists is never a pattern.
    const isGlob = GLOB.test(name) && !existsSync(resolve(context.cwd, name));
    const matches = isGlob ? await expand(context.cwd, name) : [];
    const plain = matches.length > 0 ? [] : existingPaths(context, [name], { allowMissing, hint });
    places.push(...matches, ...plain.map((each) => placeAt(resolve(context.cwd, each))));
  }
  return places;
}

function ignoreRules(cwd: string, { ignore: patterns, ignoreFile, allFiles }: Selection) {
  const listed = ignoreFile === undefined ? "" : readTextFile(resolve(cwd, ignoreFile));
  if (listed === undefined)
    throw new CliError("invalid_value", `There is no file ${ignoreFile}.`, "Check the --ignore-file path.");
  const always = allFiles ? [".*"] : ["node_modules/", ".git/"];
  return ignore({ allowRelativePaths: true }).add(always).add(listed).add(splitAtCommas(patterns));
}

/** The scripts and maps at some folders, files and patterns, each once. Links inside a folder are not followed. */
export async function listBuild(
  context: Context,
  named: readonly string[],
  selection: Selection,
): Promise<Listing> {
  const places = await findPlaces(context, named, selection);
  const rules = ignoreRules(context.cwd, selection);
  const typed = splitAtCommas(selection.ext);
  const extensions = (typed.length > 0 ? typed : splitAtCommas([SCRIPT_EXTENSIONS])).map((each) =>
    each.replace(/^\.?/, "."),
  );
  const walk = (root: string, folder: string): string[] =>
    readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
      const name = folder + entry.name;
      if (entry.isDirectory()) return rules.ignores(`${name}/`) ? [] : walk(root, `${name}/`);
      return entry.isFile() ? [name] : [];
    });

  const files = new Map<string, Listing["maps"][number]>();
  for (const { root, path } of places) {
    const isFolder = path === root;
    if (!isFolder && !statSync(path).isFile()) continue;
    for (const name of isFolder ? walk(root, "").sort() : [relativePath(root, path)]) {
      // A shell's `dist/*` names style sheets too, which must not be taken for scripts and changed.
      const isAskedFor =
        extensions.some((each) => name.endsWith(each)) || (!isFolder && !!selection.allFiles);
      if (!(isAskedFor || name.endsWith(".map")) || rules.ignores(name)) continue;
      const real = isFolder ? join(root, name) : realpathSync(path);
      if (!files.has(real)) files.set(real, { path: real, name, isAskedFor });
    }
  }
  const roots = [...new Set(places.map(({ root }) => root))];
  const holdsAll = (folder: string) => roots.every((root) => root === folder || isInside(folder, root));
  return {
    roots,
    directory: ancestors(roots[0] ?? context.cwd).find(holdsAll) ?? context.cwd,
    extensions,
    scripts: [...files.values()].filter(({ name }) => !name.endsWith(".map")),
    maps: [...files.values()].filter(({ name }) => name.endsWith(".map")),
  };
}
