import { type GitHost, runGit } from "./run.ts";

/** The id of the commit that a revision names, if the repository has it. */
export async function commitOf(host: GitHost, folder: string, revision: string): Promise<string | undefined> {
  const { ok, stdout } = await runGit(host, folder, [
    "rev-parse",
    "--verify",
    "--end-of-options",
    `${revision}^{commit}`,
  ]);
  return ok ? stdout.toString().trim() : undefined;
}

/** The subjects of the latest commits that touched these paths, or any. Newest first, and without merges. */
export async function latestSubjects(
  host: GitHost,
  root: string,
  paths: readonly string[],
  most: number,
): Promise<string[]> {
  const log = ["log", "--no-merges", "--no-show-signature", `--max-count=${most}`, "--format=%s"];
  const { stdout } = await runGit(host, root, ["--literal-pathspecs", ...log, "--", ...paths]);
  return stdout.toString().split("\n").filter(Boolean);
}
