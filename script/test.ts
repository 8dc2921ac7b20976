// Builds the binary and the package that the end-to-end tests drive, then runs the tests that the arguments name, or all.
import { availableParallelism } from "node:os";

await Promise.all([import("./build/binary.ts"), import("./build/package.ts")]);
// Tests spend much of their time waiting for other processes. The timeout is a guard against hangs, not a measure of speed.
const flags = [`--parallel=${availableParallelism() * 2}`, "--no-isolate", "--timeout=120000"];
const tests = Bun.spawn([process.execPath, "--no-env-file", "test", ...flags, ...process.argv.slice(2)], {
  env: { ...process.env, TEST_PACKAGE_IS_BUILT: "1" },
  stdio: ["ignore", "inherit", "inherit"],
});
process.exitCode = await tests.exited;
