import { existsSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Installs npm packages once into a cache folder, running none of their scripts, and gives its node_modules. */
export function installOnce(name: string, packages: string[], ...flags: string[]): string {
  const folder = join(tmpdir(), `${name}-${process.getuid()}`);
  const modules = join(folder, "node_modules");
  const isThere = () => packages.every((each) => existsSync(join(modules, each.replace(/(?<=.)@.*/, ""))));
  if (isThere()) return modules;
  console.error(`Installing ${packages.join(", ")} in ${folder}`);
  // It is moved into place whole, as another checkout may be doing the same.
  const draft = mkdtempSync(`${folder}-`);
  writeFileSync(join(draft, "package.json"), "{}");
  const install = ["npm", "install", "--prefix", draft, "--ignore-scripts", "--loglevel=error", ...flags];
  if (!Bun.spawnSync([...install, ...packages], { stdio: ["ignore", 2, 2] }).success)
    throw new Error(`Could not install ${packages.join(", ")}.`);
  const cameSecond = isThere();
  rmSync(cameSecond ? draft : folder, { recursive: true, force: true });
  if (!cameSecond) renameSync(draft, folder);
  return modules;
}
