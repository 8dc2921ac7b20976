// Importing this builds the npm package's files, unless `npm test` has done so.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./rig.ts";

if (!process.env.TEST_PACKAGE_IS_BUILT) {
  const build = Bun.spawnSync([
    process.execPath,
    "--no-env-file",
    join(ROOT, "script", "build", "package.ts"),
  ]);
  if (!build.success) throw new Error(`The package did not build:\n${build.stderr}`);
}

/** The command that runs the package's bin on Node. */
export const SENTRY_ON_NODE = [Bun.which("node"), join(ROOT, "dist", "node", "bin.js")];

/** Lets programs in `folder` import "sentry", as if it were installed there. */
export function linkPackage(folder: string): void {
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules", "sentry"));
}
