// The first release, built from this repository's history, as the yardstick for what must keep working.
import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";

const ROOT = join(import.meta.dir, "..", "..");
export const FIRST_RELEASE = "d447083";

/** A shallow clone or an archive lacks it. */
export const hasFirstRelease = Bun.spawnSync(["git", "cat-file", "-e", FIRST_RELEASE], { cwd: ROOT }).success;

/** The folder of that release, with what one of its scripts builds. It is kept under dist/. */
export async function buildFirstRelease(script: "build.ts" | "build-package.ts"): Promise<string> {
  const folder = join(ROOT, "dist", `${FIRST_RELEASE}-${script.replace(".ts", "")}`);
  if (existsSync(folder)) return folder;
  const draft = `${folder}-draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  const archive = await Bun.$`git archive ${FIRST_RELEASE} src script package.json tsconfig.json`
    .cwd(ROOT)
    .bytes();
  await new Bun.Archive(archive).extract(draft);
  symlinkSync(join(ROOT, "node_modules"), join(draft, "node_modules"), "junction");
  await Bun.$`${process.execPath} --no-env-file ${join("script", script)}`.cwd(draft).quiet();
  renameSync(draft, folder);
  return folder;
}
