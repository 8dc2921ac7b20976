// Sentry's own CLI, installed outside the project and only ever run: the yardstick for speed and for JSON shapes.
import { existsSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Sandbox } from "../../test/sandbox/server.ts";
import { TOKEN } from "../../test/sandbox/world.ts";
import { cleanEnvironment } from "../../test/support/environment.ts";

export const OFFICIAL = "sentry@0.50.0";
const NODE_PACKAGE =
  process.platform === "darwin" ? `node-bin-darwin-${process.arch}` : `node-linux-${process.arch}`;

/** The official CLI needs Node 22, which comes from npm too. */
export function installOfficial(): { node: string; command: string[] } {
  const folder = join(tmpdir(), `official-${OFFICIAL}-${process.getuid()}`);
  const node = join(folder, "node_modules", NODE_PACKAGE, "bin", "node");
  const bin = join(folder, "node_modules", ".bin", "sentry");
  if (!existsSync(node) || !existsSync(bin)) {
    console.error(`Installing ${OFFICIAL} and Node 22 in ${folder}`);
    // It is moved into place whole, as another checkout may be doing the same.
    const draft = mkdtempSync(`${folder}-`);
    writeFileSync(join(draft, "package.json"), "{}");
    const install = [
      "npm",
      "install",
      "--prefix",
      draft,
      "--ignore-scripts",
      "--loglevel=error",
      OFFICIAL,
      `${NODE_PACKAGE}@22`,
    ];
    if (!Bun.spawnSync(install, { stdio: ["ignore", 2, 2] }).success)
      throw new Error(`Could not install ${OFFICIAL}.`);
    const isThere = existsSync(node) && existsSync(bin);
    rmSync(isThere ? draft : folder, { recursive: true, force: true });
    if (!isThere) renameSync(draft, folder);
  }
  return { node, command: [node, bin] };
}

/** One environment for either CLI: a home of its own, the sandbox as its only host, and nothing that phones home. */
export function environmentFor(sandbox: Sandbox, home: string): Record<string, string> {
  return {
    ...cleanEnvironment(home),
    NODE_USE_ENV_PROXY: "1",
    SENTRY_URL: sandbox.url,
    SENTRY_AUTH_TOKEN: TOKEN,
    SENTRY_CLI_NO_TELEMETRY: "1",
    SENTRY_CLI_NO_UPDATE_CHECK: "1",
  };
}
