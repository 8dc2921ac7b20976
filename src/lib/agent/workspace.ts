import { lstat, mkdir, readFile, realpath, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { systemCode } from "../base/errors.ts";
import { sameBytes } from "../patch/text.ts";

export const LARGEST_FILE = 2 * 1024 * 1024;

/** `path` is relative to the root, with forward slashes. A file that is not there has no bytes. */
export type Change = { path: string; before: Buffer | null; after: Buffer | null };

/** The files that a model's tools work on, and the rules for them. */
export type Workspace = {
  root: string;
  /** Where relative paths start. */
  cwd: string;
  /** The real path for one that the model gave. Throws where the model may not go. */
  locate(path: string, purpose: "list" | "read" | "write"): Promise<string>;
  files(): Promise<string[]>;
  save(change: Change): Promise<void>;
};

function isMissing(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR"].includes(systemCode(error) ?? "");
}

/** With links resolved, as far as the path exists. */
async function realPath(path: string): Promise<string> {
  const exists = await lstat(path).then(Boolean, (error) =>
    isMissing(error) ? false : Promise.reject(error),
  );
  return exists ? realpath(path) : join(await realPath(dirname(path)), basename(path));
}

/** The real path that `path` names from `cwd`, which must lie in one of the (real) `roots` and outside `.git`. */
export async function confine(path: string, cwd: string, roots: readonly string[]): Promise<string> {
  const real = /^~([\\/]|$)/.test(path) ? "" : await realPath(resolve(cwd, path)).catch(() => "");
  const isInside = (root: string) => {
    const names = relative(root, real).split(sep);
    return !isAbsolute(relative(root, real)) && names.every((name) => !/^(\.\.|\.git)$/i.test(name));
  };
  if (real && roots.some(isInside)) return real;
  throw new Error(`${path} is outside the project's files.`);
}

export async function readIfThere(file: string): Promise<Buffer | null> {
  const found = await stat(file).catch((error) => (isMissing(error) ? undefined : Promise.reject(error)));
  if (!found) return null;
  if (!found.isFile()) throw new Error(`${basename(file)} is not a file.`);
  if (found.size > LARGEST_FILE) throw new Error(`${basename(file)} is larger than 2 MiB.`);
  return readFile(file);
}

type Tracker = {
  save: Workspace["save"];
  /** Each file that was saved, as it was before the first time. */
  originals: ReadonlyMap<string, Buffer | null>;
  /** Those of them that differ now. */
  changes(): Promise<Change[]>;
};

export function trackChanges(root: string): Tracker {
  const originals = new Map<string, Buffer | null>();
  const current = (path: string) => readFile(join(root, path)).catch(() => null);
  return {
    originals,
    async save({ path, before, after }) {
      // An approval can take minutes, and an editor may be open.
      if (!sameBytes(before, await current(path)))
        throw new Error(`${path} has changed meanwhile. Read it again.`);
      if (!originals.has(path)) originals.set(path, before);
      const file = join(root, path);
      await mkdir(dirname(file), { recursive: true });
      await (after ? writeFile(file, after) : rm(file));
    },
    async changes() {
      const all = await Promise.all(
        [...originals].map(async ([path, before]) => ({ path, before, after: await current(path) })),
      );
      return all.filter(({ before, after }) => !sameBytes(before, after));
    },
  };
}
