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

/** Makes `folder` a repository with one commit, which is also the tip of `origin/main`. The remote is never contacted. */
export function initRepository(
  folder: string,
  files: Files,
  remote: string | null = "git@github.com:acme/shop.git",
): void {
  writeFiles(folder, files);
  git(folder, "init", "--quiet", "--initial-branch=main");
  git(folder, "add", "--all");
  git(folder, "commit", "--quiet", "--allow-empty", "--message=Start");
  if (remote === null) return;
  git(folder, "remote", "add", "origin", remote);
  git(folder, "update-ref", "refs/remotes/origin/main", "HEAD");
}
