// Builds the binary and the package that the end-to-end tests drive, then runs the tests that the arguments name.
// With none named, it runs all but those in test/slow/, which take as long again.
import { availableParallelism } from "node:os";

await Promise.all([import("./build/binary.ts"), import("./build/package.ts")]);
const given = process.argv.slice(2);
const leftOut = given.every((word) => word.startsWith("-")) ? ["--path-ignore-patterns=**/test/slow/**"] : [];
// Tests spend much of their time waiting for other processes. The timeout is a guard against hangs, not a measure of speed.
const flags = [`--parallel=${availableParallelism() * 2}`, "--no-isolate", "--timeout=120000", ...leftOut];
// The longest files must not start last. Their times need only be rough, and a file that is not listed is taken to be short.
flags.push("--timings=test/timings.json");
const tests = Bun.spawn([process.execPath, "--no-env-file", "test", ...flags, ...given], {
  env: { ...process.env, TEST_PACKAGE_IS_BUILT: "1" },
  stdio: ["ignore", "inherit", "inherit"],
});
process.exitCode = await tests.exited;
