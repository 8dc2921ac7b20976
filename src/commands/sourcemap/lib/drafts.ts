import { randomUUID } from "node:crypto";
import { chmodSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";

export type Drafts = ReturnType<typeof createDrafts>;

/** New contents that wait on disk, each beside its file, until all are known to be good. */
export function createDrafts() {
  const suffix = `.${randomUUID().slice(0, 8)}.tmp`;
  const waiting = new Set<string>();
  return {
    /** Where a file's latest content is. */
    latest: (path: string) => (waiting.has(path) ? path + suffix : path),
    write(path: string, bytes: Buffer): void {
      waiting.add(path);
      writeFileSync(path + suffix, bytes, { mode: 0o600 });
      chmodSync(path + suffix, statSync(path).mode);
    },
    /** Replaces the files in the order in which they were first written. */
    commit(): void {
      for (const path of waiting) {
        renameSync(path + suffix, path);
        waiting.delete(path);
      }
    },
    discard(): void {
      for (const path of waiting) rmSync(path + suffix, { force: true });
    },
  };
}
