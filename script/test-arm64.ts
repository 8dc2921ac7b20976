// Runs the end-to-end tests of fixing, patching and proving on the linux-arm64 binary, under emulation.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { cleanUp, scratchFolder, writeFiles } from "../test/support/scratch.ts";

const ROOT = join(import.meta.dir, "..");
const LIBRARIES = "/usr/aarch64-linux-gnu";
const TESTS = ["e2e/fix", "e2e/undo", "/prove", "e2e/local-engine", "slow/main-job"];

const qemu = Bun.which("qemu-aarch64-static");
if (!qemu || !existsSync(LIBRARIES)) {
  console.error("Install Debian's qemu-user-static and libc6-arm64-cross first.");
  process.exit(2);
}

await Bun.$`${process.execPath} --no-env-file ${join(ROOT, "script", "build", "all.ts")} linux-arm64`;
const binary = join(ROOT, "dist", "release", "sentry-linux-arm64");
const folder = scratchFolder();
writeFiles(folder, { sentry: `#!/bin/sh\nexec '${qemu}' -L ${LIBRARIES} '${binary}' "$@"\n` });

const chosen = process.argv.length > 2 ? process.argv.slice(2) : TESTS;
const tests = Bun.spawn([process.execPath, "--no-env-file", join(ROOT, "script", "test.ts"), ...chosen], {
  cwd: ROOT,
  env: { ...process.env, TEST_BINARY: join(folder, "sentry") },
  stdio: ["ignore", "inherit", "inherit"],
});
process.exitCode = await tests.exited;
await cleanUp();
