import { existsSync } from "node:fs";
import { join } from "node:path";
import { CliError } from "../base/errors.ts";
import type { Checkout } from "./checkout.ts";
import { names } from "./files.ts";
import { type GitHost, gitOutput, runGit, unstoppable } from "./run.ts";
import { stoppedOperation } from "./stopped-operation.ts";

const STATUS = ["status", "--porcelain", "--no-renames", "--ignored", "--untracked-files=all"];

/** Without this, `app/[id].ts` would be a pattern. */
const literal = (path: string) => `:(literal)${path}`;

const FROM_INPUT = ["--pathspec-from-file=-", "--pathspec-file-nul"];
const listOf = (paths: readonly string[]) => paths.map(literal).join("\0");

export async function assertCanCommit(host: GitHost, checkout: Checkout): Promise<void> {
  const { root, isGit } = checkout;
  if (!isGit) {
    throw new CliError(
      "configuration",
      `Cannot commit: ${root} is not a git repository, or git is not installed.`,
      "Use --apply instead of --commit.",
    );
  }
  const stopped = await stoppedOperation(host, checkout);
  if (stopped) {
    throw new CliError(
      "conflict",
      `Cannot commit in the middle of ${stopped.name}.`,
      `Finish it, or give it up with \`${stopped.end}\`. --apply works meanwhile.`,
    );
  }
}

/** The rows that a git command prints for these paths, asked in portions that fit any command line. */
async function rowsFor(
  host: GitHost,
  root: string,
  args: string[],
  paths: readonly string[],
): Promise<string[]> {
  let output = "";
  for (let next = 0; next < paths.length; next += 100)
    output += await gitOutput(host, root, [
      ...args,
      "-z",
      "--",
      ...paths.slice(next, next + 100).map(literal),
    ]);
  return names(output);
}

/** The two letters of `git status` for each of these files that has any, and the files that git does not look at. */
export async function statesOf(
  host: GitHost,
  { root }: Checkout,
  paths: readonly string[],
): Promise<{ states: Map<string, string>; unwatched: Set<string> }> {
  const [status, listed] = await Promise.all([
    rowsFor(host, root, STATUS, paths),
    rowsFor(host, root, ["ls-files", "-v"], paths),
  ]);
  const states = new Map(status.map((row) => [row.slice(3), row.slice(0, 2)]));
  // Git does not look at a file marked assume-unchanged or skip-worktree.
  const unwatched = new Set(listed.filter((row) => /^[a-zS]/.test(row)).map((row) => row.slice(2)));
  return { states, unwatched };
}

/** Whether any of these files differs from what is committed. */
export async function hasUncommitted(
  host: GitHost,
  { root }: Checkout,
  paths: readonly string[],
): Promise<boolean> {
  return (await rowsFor(host, root, STATUS, paths)).length > 0;
}

async function namesFrom(host: GitHost, root: string, diff: string[]): Promise<Set<string>> {
  const output = await gitOutput(host, root, [...diff, "--name-only", "--no-renames", "-z"]);
  return new Set(names(output));
}

/** A hook's `git add` reaches only the temporary index of `commit --only`, which leaves the real one behind HEAD. */
async function catchUpIndex(host: GitHost, root: string, ours: string[], staged: Set<string>): Promise<void> {
  const committed = await namesFrom(host, root, ["diff-tree", "-r", "--root", "--no-commit-id", "HEAD"]);
  const addedByHooks = [...committed].filter((path) => !staged.has(path));
  await gitOutput(host, root, ["reset", "--quiet", ...FROM_INPUT], {
    input: listOf([...ours, ...addedByHooks]),
  });
}

/** Commits just these files as they are in the working tree, with the user's hooks, and gives the commit's id. */
export async function commitFiles(
  host: GitHost,
  checkout: Checkout,
  paths: readonly string[],
  message: string,
): Promise<string> {
  await assertCanCommit(host, checkout);
  const { root } = checkout;
  const [indexed, staged] = await Promise.all([
    rowsFor(host, root, ["ls-files"], paths),
    namesFrom(host, root, ["diff", "--cached"]),
  ]);
  const known = new Set([...indexed, ...paths.filter((path) => staged.has(path))]);
  const fresh = paths.filter((path) => !known.has(path) && existsSync(join(root, path)));
  const wanted = [...known, ...fresh];
  // With no path, git would commit whatever is staged.
  if (wanted.length === 0)
    throw new CliError("failure", "There is nothing to commit: git tracks none of the files.");

  try {
    if (fresh.length > 0)
      await gitOutput(host, root, ["add", "--intent-to-add", "--force", ...FROM_INPUT], {
        input: listOf(fresh),
      });
    const commit = [
      "commit",
      "--only",
      "--quiet",
      "--cleanup=whitespace",
      `--message=${message.replaceAll("\0", "")}`,
    ];
    const result = await runGit(host, root, [...commit, ...FROM_INPUT], {
      input: listOf(wanted),
      hooks: true,
    });
    if (!result.ok) {
      throw new CliError(
        "failure",
        `git commit failed: ${result.stderr || result.stdout.toString().trim() || "a hook refused it."}`,
        "The fix is in the working tree. Commit it yourself, try again with --message, or run `sentry issue undo`.",
      );
    }
  } catch (error) {
    if (fresh.length > 0)
      await runGit(unstoppable(host), root, ["reset", "--quiet", ...FROM_INPUT], { input: listOf(fresh) });
    throw error;
  }
  await catchUpIndex(unstoppable(host), root, wanted, staged);
  return (await gitOutput(host, root, ["rev-parse", "HEAD"])).trim();
}

/** Where a hook would be, relative to the root. */
export async function hookPath(host: GitHost, root: string, name: string): Promise<string> {
  // Without `hooks`, git would name the place that keeps them from running.
  const { stdout } = await runGit(host, root, ["rev-parse", "--git-path", `hooks/${name}`], { hooks: true });
  return stdout.toString().trim();
}
