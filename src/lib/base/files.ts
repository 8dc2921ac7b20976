import {
  closeSync,
  fsyncSync,
  lchownSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { draftSuffix, draftsOf, removeIfAbandoned } from "./draft-files.ts";
import { CliError, isOutOfMemory, messageOf, outOfMemory, systemCode } from "./errors.ts";

/** Decodes UTF-8, or the UTF-16 that a byte-order mark declares. No encoding is guessed. */
export function decodeText(bytes: Uint8Array): string {
  const mark = Buffer.from(bytes.subarray(0, 2)).toString("hex");
  return new TextDecoder(mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8").decode(bytes);
}

/** The text of a regular file, or undefined where there is none. A pipe in its place would block for ever. */
export function readTextFile(path: string): string | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? decodeText(readFileSync(path)) : undefined;
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(systemCode(error) ?? "")) return undefined;
    if (isOutOfMemory(error)) throw outOfMemory(path);
    throw new CliError("configuration", `Cannot read ${path}: ${messageOf(error)}`, "Check its permissions.");
  }
}

/** What root keeps in a user's `.git` becomes theirs, as it is private and would lock them out of their own records. */
function giveToOwner(path: string): void {
  if (!/\/\.git\//.test(path) || lstatSync(path).uid !== 0) return;
  const { uid, gid } = statSync(dirname(path));
  if (uid !== 0) lchownSync(path, uid, gid);
}

/** Makes a folder, and those above it, that only their owner can read. */
export function makePrivateFolder(path: string): void {
  if (statsOf(path, statSync)?.isDirectory()) return;
  if (dirname(path) !== path) makePrivateFolder(dirname(path));
  // With `recursive`, it is no error that another process was quicker.
  mkdirSync(path, { recursive: true, mode: 0o700 });
  giveToOwner(path);
}

/** Replaces a private file in one step: a reader, or a crash, sees the old content or the new. */
export function writeAtomically(path: string, content: string | Uint8Array, { durable = true } = {}): void {
  const draft = path + draftSuffix();
  draftsOf(path).forEach(removeIfAbandoned);
  makePrivateFolder(dirname(path));
  const fd = openSync(draft, "wx", 0o600);
  try {
    try {
      writeFileSync(fd, content);
      if (durable) fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    giveToOwner(draft);
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** What is at a path, or undefined where nothing is or it cannot be looked at. By default a link is not followed. */
export function statsOf(path: string, look = lstatSync): Stats | undefined {
  try {
    return look(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
