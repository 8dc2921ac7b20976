import { CliError } from "../base/errors.ts";
import { names } from "./files.ts";
import { type GitHost, gitOutput, runGit } from "./run.ts";

/** A branch and its last commit. `name` is the same here and on a remote. */
export type Branch = {
  name: string;
  isRemote: boolean;
  /** Whether it is the current branch of some worktree. */
  isCheckedOut: boolean;
  commit: string;
  parent: string;
  tree: string;
  message: string;
};

const FIELDS = ["refname", "worktreepath", "objectname", "parent", "tree", "contents"];

/** The branch called `folder` and those below it: the local ones, then those last fetched from `remote`. */
export async function listBranches(
  host: GitHost,
  root: string,
  folder: string,
  remote?: string,
): Promise<Branch[]> {
  const places = ["refs/heads/", ...(remote ? [`refs/remotes/${remote}/`] : [])];
  const format = `--format=${FIELDS.map((field) => `%(${field})%00`).join("")}`;
  const listed = await gitOutput(host, root, ["for-each-ref", format, ...places.map((at) => at + folder)]);
  return listed.split(/\0\n(?=refs\/|$)/).flatMap((row) => {
    const [ref = "", worktree, commit = "", parent = "", tree = "", message = ""] = row.split("\0");
    const place = places.find((at) => ref.startsWith(at));
    if (!place) return [];
    const [name, isRemote] = [ref.slice(place.length), place !== places[0]];
    return { name, isRemote, isCheckedOut: Boolean(worktree), commit, parent, tree, message };
  });
}

/** Points a branch at `commit`, but only from `before`. Without that, the branch must be new. */
export async function setBranch(
  host: GitHost,
  root: string,
  name: string,
  commit: string,
  before = "",
): Promise<void> {
  await gitOutput(host, root, ["update-ref", "-m", "sentry", `refs/heads/${name}`, commit, before]);
}

export async function treeOf(host: GitHost, root: string, commit: string): Promise<string> {
  return (await gitOutput(host, root, ["rev-parse", `${commit}^{tree}`])).trim();
}

export function messageOfHead(host: GitHost, root: string): Promise<string> {
  return gitOutput(host, root, ["log", "-1", "--no-show-signature", "--format=%B"]);
}

/** Gives the last commit another message, and resolves to its new id. The hooks have seen its files already. */
export async function reword(host: GitHost, root: string, message: string): Promise<string> {
  const amend = ["commit", "--amend", "--only", "--quiet", "--cleanup=whitespace", "--file=-"];
  await gitOutput(host, root, amend, { input: message });
  return (await gitOutput(host, root, ["rev-parse", "HEAD"])).trim();
}

export async function changedPaths(host: GitHost, root: string, commit: string): Promise<string[]> {
  const diff = ["diff-tree", "-r", "--no-commit-id", "--name-only", "--no-renames", "-z", commit];
  return names(await gitOutput(host, root, diff));
}

export async function isAncestor(
  host: GitHost,
  root: string,
  older: string,
  newer: string,
): Promise<boolean> {
  return (await runGit(host, root, ["merge-base", "--is-ancestor", older, newer])).ok;
}

/** A fresh CI runner has none, and git would say so only once a fix is paid for. */
export async function assertHasIdentity(host: GitHost, root: string): Promise<void> {
  if ((await runGit(host, root, ["var", "GIT_COMMITTER_IDENT"])).ok) return;
  throw new CliError(
    "configuration",
    "Git does not know under which name to commit.",
    "Set user.name and user.email with `git config`.",
  );
}
