import { appendFileSync, cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { cleanEnvironment } from "./environment.ts";
import { type Files, writeFiles } from "./scratch.ts";

/** Runs git with none of this machine's configuration, and returns what it printed. */
export function git(folder: string, ...args: string[]): string {
  const { success, stdout, stderr } = Bun.spawnSync(["git", ...args], {
    cwd: folder,
    env: cleanEnvironment("/nonexistent"),
  });
  if (!success) throw new Error(`git ${args.join(" ")}: ${stderr}`);
  return stdout.toString();
}

/**
 * Makes `folder` a repository with one commit, which is also the tip of `origin/main`. The remote is never contacted.
 * Most tests begin with this, so it leaves out git's sample hooks and maintenance, and writes the remote without git.
 */
export function initRepository(
  folder: string,
  files: Files,
  remote: string | null = "git@github.com:acme/shop.git",
): void {
  writeFiles(folder, files);
  git(folder, "init", "--quiet", "--initial-branch=main", "--template=");
  const own = join(folder, ".git");
  for (const name of ["hooks", "info"]) mkdirSync(join(own, name), { recursive: true });
  appendFileSync(join(own, "config"), "[maintenance]\n\tauto = false\n");
  git(folder, "add", "--all");
  git(folder, "commit", "--quiet", "--allow-empty", "--message=Start");
  if (remote === null) return;
  const origin = `[remote "origin"]\n\turl = ${remote}\n\tfetch = +refs/heads/*:refs/remotes/origin/*\n`;
  appendFileSync(join(own, "config"), origin);
  cpSync(join(own, "refs/heads/main"), join(own, "refs/remotes/origin/main"));
}
