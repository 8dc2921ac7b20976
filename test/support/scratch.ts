// Temporary folders and other things that must not outlive a test or a script.
import { chmodSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const pending: Array<() => unknown> = [];

export function afterwards(cleanUp: () => unknown): void {
  pending.push(cleanUp);
}

/** Runs every clean-up, newest first, and then throws the first failure. */
export async function cleanUp(): Promise<void> {
  const failures = [];
  for (const each of pending.splice(0).reverse()) {
    try {
      await each();
    } catch (failure) {
      failures.push(failure);
    }
  }
  if (failures.length > 0) throw failures[0];
}

export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "sentry-test-")));
  afterwards(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export type Files = Record<string, string | Uint8Array>;

export function writeFiles(folder: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
    if (typeof content === "string" && content.startsWith("#!")) chmodSync(join(folder, path), 0o755);
  }
}
