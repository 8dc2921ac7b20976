import { existsSync } from "node:fs";
import { join } from "node:path";
import { noteCall } from "./consent.ts";
import { linkPackage } from "./node-build.ts";
import { execute, RUNTIMES } from "./process.ts";
import type { Rig } from "./rig.ts";
import { writeFiles } from "./scratch.ts";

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
  const running = execute([...RUNTIMES[runtime], join(rig.tmp, "program.mjs")], place);
  const { code, stdout, stderr } = await noteCall(rig.world, running, () => /\bpr: true\b|"--pr"/.test(body));
  if (code !== 0 || stderr) throw new Error(`The program exited with ${code}:\n${stderr}`);
  return JSON.parse(stdout);
}
