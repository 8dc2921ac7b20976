import {
  chmodSync,
  existsSync,
  lchownSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { geteuid } from "node:process";
import { messageOf, systemCode } from "../base/errors.ts";
import { foldersOf } from "../base/folders.ts";
import type { Refusal } from "./diff.ts";
import { pathProblem } from "./paths.ts";

/** A file's content and permissions, both null where there is no file. */
export type Entry = { bytes: Uint8Array | null; mode: number | null };

const MAX_FILE_BYTES = 64 * 1024 * 1024;

/** Reads a file of the working tree, unless its path leads anywhere else. */
export function readEntry(root: string, path: string, platform: NodeJS.Platform): Entry | Refusal {
  const problem = pathProblem(path, platform);
  if (problem) return { reason: problem };
  const look = (name: string) => lstatSync(join(root, name), { throwIfNoEntry: false });
  try {
    for (const folder of foldersOf(path)) {
      const stats = look(folder);
      if (!stats) break;
      if (stats.isSymbolicLink()) return { reason: `the path passes through the symbolic link ${folder}` };
      if (!stats.isDirectory()) return { reason: `${folder} is not a folder here` };
      if (existsSync(join(root, folder, ".git"))) return { reason: `${folder} is another repository` };
    }
    const stats = look(path);
    if (!stats) return { bytes: null, mode: null };
    if (stats.isSymbolicLink()) return { reason: "it is a symbolic link" };
    if (!stats.isFile()) return { reason: "it is not a regular file here" };
    if (stats.size > MAX_FILE_BYTES) return { reason: "the file is over the limit of 64 MiB" };
    return { bytes: readFileSync(join(root, path)), mode: stats.mode & 0o7777 };
  } catch (error) {
    if (systemCode(error) === "ENAMETOOLONG") return { bytes: null, mode: null };
    return { reason: `it cannot be read (${systemCode(error) ?? messageOf(error)})` };
  }
}

/** Replaces a file as git does, so that a hard link to it elsewhere is left alone. */
export function writeEntry(root: string, path: string, { bytes, mode }: Entry): void {
  const file = join(root, path);
  rmSync(file, { force: true });
  if (!bytes) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, bytes, { flag: "wx", mode: mode ?? 0o666 });
  if (mode !== null) chmodSync(file, mode);
}

/** Removes those of the folders that are empty, innermost first. */
export function removeEmptyFolders(root: string, folders: readonly string[]): void {
  for (const folder of folders.toSorted((a, b) => b.length - a.length)) {
    try {
      rmdirSync(join(root, folder));
    } catch {
      // Something else lives there, or it is gone already.
    }
  }
}

/**
 * A file that root replaces would become root's. What this returns gives each file its owner back, and a new file or
 * folder that of the folder around it.
 */
function noteOwners(root: string, files: ReadonlyArray<{ path: string }>): () => void {
  const look = (path: string) => (existsSync(join(root, path)) ? lstatSync(join(root, path)) : undefined);
  const owners = (geteuid?.() === 0 ? files : []).flatMap(({ path }) => {
    let owner = lstatSync(root);
    return [...foldersOf(path), path].map((each) => {
      owner = look(each) ?? owner;
      return { path: each, uid: owner.uid, gid: owner.gid };
    });
  });
  return () => {
    for (const { path, uid, gid } of owners) {
      const now = look(path);
      if (now && (now.uid !== uid || now.gid !== gid)) lchownSync(join(root, path), uid, gid);
    }
  };
}

/**
 * Python takes its bytecode for current while the source has the same size, and the same time in whole seconds. What
 * this returns dates such a file to the next second.
 */
function notePythonTimes(root: string, files: ReadonlyArray<{ path: string }>): () => void {
  const look = (file: string) => {
    const stats = lstatSync(file, { throwIfNoEntry: false });
    return stats && { size: stats.size, second: Math.floor(stats.mtimeMs / 1000) };
  };
  const sources = files.filter(({ path }) => path.endsWith(".py")).map(({ path }) => join(root, path));
  const earlier = sources.map(look);
  return () => {
    for (const [index, file] of sources.entries()) {
      const [then, now] = [earlier[index], look(file)];
      if (now && now.size === then?.size && now.second === then.second)
        utimesSync(file, now.second + 1, now.second + 1);
    }
  };
}

/** Call it before these files are written, and what it returns afterwards. */
export function noteMetadata(root: string, files: ReadonlyArray<{ path: string }>): () => void {
  const [restoreOwners, outdateBytecode] = [noteOwners(root, files), notePythonTimes(root, files)];
  return () => {
    outdateBytecode();
    restoreOwners();
  };
}
