import { createRequire } from "node:module";
import process from "node:process";

/** On import Pi's lock-file library takes over `process.emit` and every fatal signal, which are the host's. */
function releaseProcess(): void {
  const lockFiles = createRequire(import.meta.resolve("@mariozechner/pi-coding-agent")).resolve(
    "proper-lockfile",
  );
  createRequire(lockFiles)("signal-exit").unload();
}

export type Pi = {
  coding: typeof import("@mariozechner/pi-coding-agent");
  ai: typeof import("@mariozechner/pi-ai");
};

/** Pi takes longer to load than most commands take to run, so this is the only way to it. */
export async function loadPi(): Promise<Pi> {
  const { emit } = process;
  const coding = await import("@mariozechner/pi-coding-agent");
  // Never so in the binary, which is built without those hooks.
  if (process.emit !== emit) releaseProcess();
  return { coding, ai: await import("@mariozechner/pi-ai") };
}
