import { afterwards } from "./scratch.ts";

export const RUNTIMES = {
  node: [Bun.which("node")],
  bun: [process.execPath, "--no-env-file", "--no-install", "--config=/dev/null"],
};

/** Runs any command to its end. */
export async function execute(command: string[], { cwd, env }) {
  const child = Bun.spawn(command, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  afterwards(() => child.kill("SIGKILL"));
  const [code, stdout, stderr] = await Promise.all([child.exited, child.stdout.text(), child.stderr.text()]);
  return { code, stdout, stderr };
}
