import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import { CliError, messageOf } from "../base/errors.ts";
import { foldersOf } from "../base/folders.ts";
import type { Host } from "../base/host.ts";
import type { Checkout } from "../git/checkout.ts";
import { applyDiff } from "../git/detached.ts";
import { type Change, gitPatchOf, type Plan } from "./plan.ts";
import {
  addRecord,
  type FixedIssue,
  listSlots,
  pruneRecords,
  type RecordHost,
  readRecord,
  recordFolder,
  setPending,
  withRecords,
} from "./record.ts";
import { restore } from "./restore.ts";
import { sameBytes } from "./text.ts";
import { noteMetadata, readEntry, removeEmptyFolders, writeEntry } from "./tree.ts";
import { interruptedFixError } from "./undo.ts";

type ApplyHost = RecordHost & Pick<Host, "signal" | "now">;

async function writeWithGit(
  host: ApplyHost,
  root: string,
  scratch: string,
  changes: Change[],
): Promise<void> {
  await applyDiff(host, root, scratch, gitPatchOf({ changes }));
  // Git makes each file anew, and keeps only the executable bit.
  for (const { path, after, mode } of changes) if (after && mode !== null) chmodSync(join(root, path), mode);
}

function writeDirectly(root: string, changes: Change[]): void {
  for (const { path, after, mode } of changes) writeEntry(root, path, { bytes: after, mode });
  removeEmptyFolders(
    root,
    changes.flatMap(({ path, after }) => (after ? [] : foldersOf(path))),
  );
}

/** Makes all of a plan's changes or none, after recording how to undo them. */
export async function applyPlan(
  host: ApplyHost,
  checkout: Checkout,
  plan: Plan,
  issue: FixedIssue,
): Promise<void> {
  const { root } = checkout;
  const { changes, conflicts } = plan;
  const [conflict] = conflicts;
  if (conflict)
    throw new CliError("conflict", `The patch does not fit ${conflict.path}: ${conflict.reason}.`);
  if (changes.length === 0) return;

  const firstUnlike = (side: "before" | "after") =>
    changes.find((change) => {
      const now = readEntry(root, change.path, host.platform);
      if ("reason" in now || !sameBytes(now.bytes, change[side])) return true;
      return now.mode !== null && change.mode !== null && now.mode !== change.mode;
    });
  const folder = recordFolder(host, checkout);
  await withRecords(folder, host.signal, async () => {
    host.signal.throwIfAborted();
    const interrupted = listSlots(folder).find(({ pending }) => pending);
    if (interrupted) throw interruptedFixError(readRecord(interrupted).issue);
    const stale = firstUnlike("before");
    if (stale) {
      throw new CliError(
        "conflict",
        `${stale.path} changed while the fix was being prepared.`,
        "Nothing was written. Run the command again.",
      );
    }

    const needed = new Set(changes.flatMap(({ path }) => foldersOf(path)));
    const record = {
      issue: { org: issue.org, id: issue.id, shortId: issue.shortId },
      appliedAt: new Date(host.now()).toISOString(),
      folders: [...needed].filter((name) => !existsSync(join(root, name))),
      files: changes,
    };
    const slot = addRecord(folder, record);
    try {
      const mendMetadata = noteMetadata(root, changes);
      if (checkout.isGit) await writeWithGit(host, root, join(folder, "scratch"), changes);
      else writeDirectly(root, changes);
      mendMetadata();
      const wrong = firstUnlike("after");
      if (wrong) throw new Error(`${wrong.path} did not come out as planned.`);
    } catch (error) {
      const { saved } = restore(root, slot, record, { platform: host.platform, force: true });
      host.signal.throwIfAborted();
      const copies = saved.map(({ path, copy }) => `What was found in ${path} is kept as ${copy}.`);
      const hint = ["Every file is as it was before.", ...copies].join("\n");
      throw new CliError("failure", `Could not apply the fix: ${messageOf(error)}`, hint);
    }
    setPending(slot, false);
    pruneRecords(folder);
  });
}
