// Worktrees of our own, in which a fix is tested and committed while the user's stays as it is.

import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { pid } from "node:process";
import { relativePath } from "../base/folders.ts";
import { isRunning } from "../base/running.ts";
import { temporaryFolder } from "../base/temporary.ts";
import { withLock } from "../state/lock.ts";
import type { Checkout } from "./checkout.ts";
import { hookPath } from "./commit.ts";
import { names } from "./files.ts";
import { type GitHost, gitOutput, runGit, unstoppable } from "./run.ts";

export type Worktree = {
  checkout: Checkout;
  /** Makes what the worktree holds now, such as installed packages, outlast `clean`. */
  keep(): Promise<void>;
  /** Goes back to the first commit, and removes every file that was not kept, ignored ones too. */
  clean(): Promise<void>;
  /** Links to the packages that are installed in the user's checkout, where no `--setup` installs any. */
  borrowPackages(): Promise<void>;
  remove(): Promise<void>;
};

const PACKAGES = /(^|\/)(node_modules|\.?venv|vendor)\/$/;
const OUR_NAME = /^sentry-worktree-(\d+)-(.*)$/;

/** Where the repository keeps what all its worktrees share. */
export async function sharedFolder(host: GitHost, root: string): Promise<string> {
  return resolve(root, (await gitOutput(host, root, ["rev-parse", "--git-common-dir"])).trim(), "sentry");
}

/** Git fails where it meets a worktree that is half made, or a reference that is being fetched. */
export async function withRepository<T>(host: GitHost, root: string, work: () => Promise<T>): Promise<T> {
  const path = join(await sharedFolder(host, root), "repository");
  return withLock(path, { signal: host.signal, patience: Number.POSITIVE_INFINITY }, work);
}

/** Not `git worktree prune`, which would also forget a user's worktree on a disk that is away. */
async function discard(host: GitHost, root: string, path: string): Promise<void> {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  await runGit(host, root, ["worktree", "remove", "--force", "--force", path]);
}

/** Removes the worktrees that a killed process has left. */
export function removeAbandonedWorktrees(host: GitHost, root: string): Promise<void> {
  return withRepository(host, root, async () => {
    const listed = await gitOutput(host, root, ["worktree", "list", "--porcelain"]);
    for (const [, path = ""] of listed.matchAll(/^worktree (.+)$/gm)) {
      const [, owner, machine] = OUR_NAME.exec(basename(dirname(path))) ?? [];
      if (machine === hostname() && !isRunning(Number(owner))) await discard(host, root, path);
    }
  });
}

/** Husky and its like keep their hooks in an ignored folder, without which git would silently run none. */
async function bringHooks(host: GitHost, from: string, to: string): Promise<void> {
  const folder = dirname(await hookPath(host, to, "pre-commit"));
  const [source, target] = [resolve(from, folder), resolve(to, folder)];
  if (!existsSync(source) || relativePath(to, target).startsWith("..")) return;
  // The hooks may be tracked, and only what they load be ignored.
  for (const path of await untrackedIn(host, from, folder))
    cpSync(join(from, path), join(to, path), { recursive: true, force: false });
}

/** What git does not track there, with a whole folder as one entry. */
async function untrackedIn(host: GitHost, root: string, ...paths: string[]): Promise<string[]> {
  return names(await gitOutput(host, root, ["ls-files", "--others", "--directory", "-z", "--", ...paths]));
}

/** A link to the whole folder would escape the rule `node_modules/`, and `npm ci` would empty the original. */
function linkEach(source: string, target: string): void {
  mkdirSync(target, { recursive: true });
  for (const entry of readdirSync(source, { withFileTypes: true })) {
    const [from, to] = [join(source, entry.name), join(target, entry.name)];
    if (entry.isFile()) cpSync(from, to);
    else symlinkSync(from, to, "junction");
  }
}

/** A worktree at `commit`, on no branch, in a temporary folder. */
export async function addWorktree(host: GitHost, from: Checkout, commit: string): Promise<Worktree> {
  const folder = await temporaryFolder(host.env);
  // Stack traces and tools such as Docker Compose go by the name of the project's folder.
  const root = join(folder.path, `sentry-worktree-${pid}-${hostname()}`, basename(from.root) || "project");
  // A partial clone has to fetch what it checks out.
  const git = (...args: string[]) => gitOutput(host, root, args, { env: { GIT_NO_LAZY_FETCH: "0" } });
  const untracked = async (...more: string[]) => names(await git("ls-files", "--others", "-z", ...more));
  const checkOut = () => git("checkout", "--quiet", "--force", "--no-recurse-submodules", "--detach", commit);
  let kept = new Set<string>();
  let edits: Uint8Array = new Uint8Array();

  /** Whole folders, and where some were kept, the single files in them. */
  const strays = async (withinFolders: boolean) => [
    ...(await untracked("--directory")),
    ...(withinFolders ? await untracked() : []),
  ];

  async function keep(): Promise<void> {
    kept = new Set(await strays(true));
    edits = (await runGit(host, root, ["diff-files", "--patch", "--binary", "--ignore-submodules"])).stdout;
  }

  async function clean(): Promise<void> {
    await checkOut();
    for (const path of await strays(kept.size > 0))
      if (!kept.has(path)) rmSync(join(root, path), { recursive: true, force: true });
    if (edits.length > 0) await gitOutput(host, root, ["apply", "--whitespace=nowarn"], { input: edits });
  }

  async function borrowPackages(): Promise<void> {
    for (const path of await untrackedIn(host, from.root, ".")) {
      if (PACKAGES.test(path) && !existsSync(join(root, path)))
        linkEach(join(from.root, path), join(root, path));
    }
  }

  async function remove(): Promise<void> {
    await folder.remove();
    const always = unstoppable(host);
    await withRepository(always, from.root, () => discard(always, from.root, root));
  }

  try {
    await withRepository(host, from.root, async () => {
      // Git names its own folder for a worktree after the first path. A commit that a killed sweep left running
      // would write to the next one of the same name.
      const first = join(dirname(root), basename(folder.path));
      const worktree = (...args: string[]) => gitOutput(unstoppable(host), from.root, ["worktree", ...args]);
      await worktree("add", "--detach", "--no-checkout", first, commit);
      await worktree("move", first, root);
    });
    await checkOut();
    await bringHooks(host, from.root, root);
    await keep();
    const gitFolder = resolve((await git("rev-parse", "--absolute-git-dir")).trim());
    return { checkout: { ...from, root, gitFolder }, keep, clean, borrowPackages, remove };
  } catch (error) {
    await remove();
    throw error;
  }
}
