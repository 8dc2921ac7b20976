// Builds the binary that the end-to-end tests drive, then runs the tests that the arguments name, or all.
await import("./build/binary.ts");
// The timeout is a guard against hangs, not a measure of speed.
const command = [process.execPath, "--no-env-file", "test", "--timeout=60000", ...process.argv.slice(2)];
process.exitCode = await Bun.spawn(command, { stdio: ["ignore", "inherit", "inherit"] }).exited;
