// biome-ignore-all lint/style/noRestrictedGlobals: Every command loads this file, and importing Node's modules is slow.
import type { Env } from "./host.ts";

type Search = {
  /** Folders to look in before those of PATH. */
  first?: readonly string[];
  platform?: string;
  isFile?(path: string): boolean;
};

/** A drive's root or a share. `C:bin` and `\bin` depend on the working folder too. */
const WHOLE_PATH = /^([a-z]:[\\/]|[\\/]{2})/i;

function isOnDisk(path: string): boolean {
  try {
    // `stat` fails on the links that the Microsoft Store installs.
    return !process.getBuiltinModule("node:fs").lstatSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Windows ignores the case of a variable's name, but a copy of the environment does not. */
export function windowsVariable(env: Env, name: string): string | undefined {
  return Object.entries(env).find(([key]) => key.toUpperCase() === name.toUpperCase())?.[1];
}

/**
 * What to start for a program such as git; undefined where it is known to be missing. On Windows, Node and Bun look for
 * a bare name in the working folder first, where a cloned repository may have put its own. Only setting
 * NoDefaultCurrentDirectoryInExePath in this very process would stop that, which a library may not do.
 */
export function findProgram(name: string, env: Env, search: Search = {}): string | undefined {
  const { first = [], platform = process.platform, isFile = isOnDisk } = search;
  if (platform !== "win32") return name;
  const { join } = process.getBuiltinModule("node:path").win32;
  return [...first, ...(windowsVariable(env, "PATH") ?? "").replaceAll('"', "").split(";")]
    .filter((folder) => WHOLE_PATH.test(folder))
    .flatMap((folder) => [join(folder, `${name}.com`), join(folder, `${name}.exe`)])
    .find(isFile);
}
