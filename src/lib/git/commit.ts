// Commits are made without the index or the working tree, and a branch moves only from where it was seen.

import { CliError } from "../base/errors.ts";
import { sleep } from "../base/host.ts";
import type { Checkout } from "./checkout.ts";
import { names } from "./files.ts";
import { commitOf } from "./history.ts";
import { noRepository } from "./refusal.ts";
import { type GitHost, gitOutput, runGit } from "./run.ts";
import { stoppedOperation } from "./stopped-operation.ts";

const STATUS = ["status", "--porcelain", "--no-renames", "--ignored", "--untracked-files=all"];
const INDEX_TRIES = 20;

/** Without this, `app/[id].ts` would be a pattern. */
const literal = (path: string) => `:(literal)${path}`;

export async function assertCanCommit(host: GitHost, checkout: Checkout): Promise<void> {
  const { root, isGit } = checkout;
  if (!isGit) {
    throw await noRepository(
      host,
      checkout,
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

/** The branch that is checked out, if any, and its commit, which a new repository lacks. */
export type Head = { branch: string | undefined; commit: string | undefined };

export async function readHead(host: GitHost, root: string): Promise<Head> {
  const { ok, stdout } = await runGit(host, root, ["symbolic-ref", "--quiet", "HEAD"]);
  const ref = ok ? stdout.toString().trim() : undefined;
  return { branch: ref?.replace(/^refs\/heads\//, ""), commit: await commitOf(host, root, ref ?? "HEAD") };
}

export async function isSwitchedOn(host: GitHost, root: string, setting: string): Promise<boolean> {
  return (
    `${(await runGit(host, root, ["config", "--type=bool", "--get", setting])).stdout}`.trim() === "true"
  );
}

/** As in `Ann Lee <ann@example.com>`. A fresh CI runner has none, and git would say so only once a fix is paid for. */
export async function identityOf(host: GitHost, root: string): Promise<{ name: string; email: string }> {
  const { ok, stdout } = await runGit(host, root, ["var", "GIT_COMMITTER_IDENT"]);
  const [, name = "", email = ""] = /^(.*) <(.*)>/.exec(stdout.toString()) ?? [];
  if (ok) return { name, email };
  throw new CliError(
    "configuration",
    "Git does not know under which name to commit.",
    "Set user.name and user.email with `git config`.",
  );
}

/** A commit that is on no branch yet. No hook runs. */
export async function createCommit(
  host: GitHost,
  root: string,
  { tree, parent, message }: { tree: string; parent: string | undefined; message: string },
): Promise<string> {
  const signs = await isSwitchedOn(host, root, "commit.gpgSign");
  const args = ["commit-tree", tree, ...(parent ? ["-p", parent] : []), ...(signs ? ["-S"] : [])];
  return (await gitOutput(host, root, args, { input: `${message.replaceAll("\0", "").trim()}\n` })).trim();
}

/** Moves a branch, or a detached HEAD, to `commit`, but only from `before`. Without that, the branch must be new. */
export async function moveHead(
  host: GitHost,
  root: string,
  { branch, commit: before = "" }: Partial<Head>,
  commit: string,
): Promise<void> {
  const ref = branch ? [`refs/heads/${branch}`] : ["--no-deref", "HEAD"];
  await gitOutput(host, root, ["update-ref", "-m", "sentry: commit a fix", ...ref, commit, before]);
}

/** Settings that switch every filter off. */
async function withoutFilters(host: GitHost, root: string): Promise<string[]> {
  const keys = String.raw`^filter\..+\.(clean|process|required)$`;
  const { stdout } = await runGit(host, root, ["config", "-z", "--name-only", "--get-regexp", keys]);
  return names(stdout).flatMap((key) => ["-c", `${key}=`]);
}

/** Gives these paths in the user's index the content that a commit has. An editor's git may hold the lock for a moment. */
export async function stageFrom(
  host: GitHost,
  root: string,
  commit: string,
  paths: readonly string[],
): Promise<void> {
  // Git runs clean filters when it writes the index, and a filter's script may be among the files that a fix changed.
  const settings = await withoutFilters(host, root);
  const reset = [...settings, "reset", "--quiet", commit, "--pathspec-from-file=-", "--pathspec-file-nul"];
  const options = { input: paths.map(literal).join("\0") };
  for (let tries = 1; tries < INDEX_TRIES; tries += 1) {
    if ((await runGit(host, root, reset, options)).ok) return;
    await sleep(50, host.signal);
  }
  await gitOutput(host, root, reset, options);
}

/** The folder of the repository's hooks, from the root or absolute. */
export async function hooksFolder(host: GitHost, root: string): Promise<string> {
  const { stdout } = await runGit(host, root, ["rev-parse", "--git-path", "hooks"], { findsHooks: true });
  return stdout.toString().trim();
}
