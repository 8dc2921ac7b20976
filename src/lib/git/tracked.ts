import { type GitHost, runGit } from "./run.ts";

/** From the index alone, so no folder is walked. None without git or outside a repository. */
export async function trackedFiles(host: GitHost, root: string): Promise<string[]> {
  const { stdout } = await runGit(host, root, ["ls-files", "-z", "--recurse-submodules"]);
  // A file in conflict is listed once for each side.
  return stdout
    .toString()
    .split("\0")
    .filter((path, index, all) => path && path !== all[index - 1]);
}
