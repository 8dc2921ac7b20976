import { existsSync } from "node:fs";
import { join } from "node:path";
import { linkPackage } from "./node-build.ts";
import type { Rig } from "./rig.ts";
import { afterwards, writeFiles } from "./scratch.ts";

export const RUNTIMES = {
  node: [Bun.which("node")],
  bun: [process.execPath, "--no-env-file", "--no-install", "--config=/dev/null"],
};

/** Runs any command to its end. */
export async function execute(command: string[], place: { cwd: string; env }) {
  const child = Bun.spawn(command, { ...place, stdio: ["ignore", "pipe", "pipe"] });
  afterwards(() => child.kill("SIGKILL"));
  const [code, stdout, stderr] = await Promise.all([child.exited, child.stdout.text(), child.stderr.text()]);
  return { code, stdout, stderr };
}

/**
 * Runs the body of an async function in a process of its own, with the built library in scope, and gives what it
 * returns. The program must print nothing, and must end by itself.
 */
export async function runProgram(rig: Rig, body: string, { runtime = "node", env = {} } = {}) {
  if (!existsSync(join(rig.tmp, "node_modules"))) linkPackage(rig.tmp);
  const program = `
    import createSentrySDK, { SentryError } from "sentry";
    const failure = (call) => call.then(() => null, (error) => ({ ...error, message: error.message }));
    console.log(JSON.stringify(await (async () => { ${body} })()));`;
  writeFiles(rig.tmp, { "program.mjs": program });
  const place = { cwd: rig.cwd, env: { ...rig.env, ...env } };
  const { code, stdout, stderr } = await execute([...RUNTIMES[runtime], join(rig.tmp, "program.mjs")], place);
  if (code !== 0 || stderr) throw new Error(`The program exited with ${code}:\n${stderr}`);
  return JSON.parse(stdout);
}
