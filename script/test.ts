// Builds the binary that the end-to-end tests drive, then runs the tests that the arguments name, or all.
await import("./build.ts");
const tests = Bun.spawn([process.execPath, "--no-env-file", "test", ...process.argv.slice(2)], {
  stdio: ["ignore", "inherit", "inherit"],
});
process.exitCode = await tests.exited;
