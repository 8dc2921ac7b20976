// Bun can lay bytecode out in the order in which a run uses it, so that starting reads fewer pages of the binary.
import { join } from "node:path";
import { startSandbox } from "../../test/sandbox/server.ts";
import { TOKEN } from "../../test/sandbox/world.ts";
import { cleanEnvironment } from "../../test/support/environment.ts";

/** The commonest first. */
const LINES = [
  "issue list --help",
  "issue list acme/shop --json",
  "issue list acme/shop",
  "issue view acme/SHOP-4K",
];

/** Runs a binary against the sandbox, and returns the order files that it wrote into `folder`. */
export async function recordOrder(binary: string, folder: string): Promise<string[]> {
  const sandbox = startSandbox({ record: false });
  const env = { ...cleanEnvironment(folder), SENTRY_URL: sandbox.url, SENTRY_AUTH_TOKEN: TOKEN };
  const record = async (line: string, index: number) => {
    const file = join(folder, `order-${index}`);
    const { exited, stderr } = Bun.spawn([binary, ...line.split(" ")], {
      cwd: folder,
      env: { ...env, BUN_BYTECODE_ORDER_OUT: file },
      stdio: ["ignore", "ignore", "pipe"],
    });
    if ((await exited) !== 0) throw new Error(`\`sentry ${line}\` failed:\n${await stderr.text()}`);
    return file;
  };
  return Promise.all(LINES.map(record)).finally(sandbox.stop);
}
