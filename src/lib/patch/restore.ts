import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { CliError } from "../base/errors.ts";
import { writeAtomically } from "../base/files.ts";
import { pathProblem } from "./paths.ts";
import type { Change } from "./plan.ts";
import { type RecordFile, removeRecord, setPending, type UndoRecord } from "./record.ts";
import { sameBytes } from "./text.ts";
import { noteMetadata, readEntry, removeEmptyFolders, writeEntry } from "./tree.ts";

export type Restored = {
  /** The files that got their earlier bytes back, and those that the fix had added. */
  restored: string[];
  removed: string[];
  /** Copies of the files whose later edits were overwritten. */
  saved: Array<{ path: string; copy: string }>;
};

/** Whether this content can be the fix's own doing. An interrupted write leaves no file, or only the start of one. */
function isExplained({ before, after }: Change, bytes: Uint8Array | null, pending: boolean): boolean {
  if (!pending) return sameBytes(bytes, after) || sameBytes(bytes, before);
  return (
    !bytes || [before, after].some((whole) => sameBytes(bytes, whole?.subarray(0, bytes.length) ?? null))
  );
}

/** Puts every file of a record back, or none, and then drops the record. The caller holds the lock. */
export function restore(
  root: string,
  slot: RecordFile,
  { issue, files, folders }: UndoRecord,
  { platform, force }: { platform: NodeJS.Platform; force?: boolean },
): Restored {
  const cannot = `Cannot undo the fix for ${issue.shortId}`;
  const found = files.map((file) => {
    const now = readEntry(root, file.path, platform);
    if (!("reason" in now)) return { ...file, now };
    throw new CliError(
      "conflict",
      `${cannot} in ${file.path}: ${now.reason}.`,
      "Move it out of the way first.",
    );
  });
  const edited = found.filter((file) => !isExplained(file, file.now.bytes, slot.pending));
  if (edited.length > 0 && !force) {
    throw new CliError(
      "conflict",
      `${cannot}: ${edited.map(({ path }) => path).join(", ")} ${edited.length === 1 ? "has" : "have"} changed since.`,
      "Nothing was changed. Add `--force` to undo all the same; a copy of each edited file is kept.",
    );
  }

  const saved: Restored["saved"] = [];
  let shelf: string | undefined;
  for (const { path, now } of edited) {
    if (!now.bytes) continue;
    shelf ??= mkdtempSync(join(slot.folder, "saved-"));
    writeAtomically(join(shelf, path), now.bytes);
    saved.push({ path, copy: join(shelf, path) });
  }

  const pending = setPending(slot, true);
  const mendMetadata = noteMetadata(root, files);
  const result: Restored = { restored: [], removed: [], saved };
  for (const { path, before, mode: earlier, now } of found) {
    // After a completed fix, a different file mode was set by the user, and is kept.
    const mode = slot.pending ? earlier : (now.mode ?? earlier);
    if (sameBytes(now.bytes, before) && now.mode === mode) continue;
    if (!before && !now.bytes) continue;
    writeEntry(root, path, { bytes: before, mode });
    (before ? result.restored : result.removed).push(path);
  }
  mendMetadata();
  removeEmptyFolders(
    root,
    folders.filter((folder) => !pathProblem(folder, platform)),
  );
  removeRecord(pending);
  return result;
}
