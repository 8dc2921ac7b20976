import { dirname, join } from "node:path";
import { CliError } from "../base/errors.ts";
import { withLock } from "../state/lock.ts";
import { repoNameOf } from "./address.ts";
import { comparable } from "./checkout.ts";
import { names } from "./files.ts";
import { type GitHost, gitOutput, readBlobs, runGit } from "./run.ts";
import { gitPath } from "./trees.ts";

/** `addresses` are the remote's as it was written, and as `insteadOf` rewrites it. */
export type Remote = { name: string; addresses: string[]; defaultBranch?: string; branches: string[] };

/** The addresses of the remote called `only`, or if there is none of that name those of all, `origin` first. */
export async function listAddresses(host: GitHost, folder: string, only?: string): Promise<string[]> {
  const { stdout } = await runGit(host, folder, ["remote", "--verbose"]);
  const all = [...stdout.toString().matchAll(/^(\S+)\t(.+) \((?:fetch|push)\)/gm)];
  const chosen = all.some(([, name]) => name === only) ? all.filter(([, name]) => name === only) : all;
  const sorted = chosen.toSorted(([, a], [, b]) => Number(b === "origin") - Number(a === "origin"));
  return [...new Set(sorted.map(([, , address = ""]) => address))];
}

/** Git may repeat an address with the password in it. */
const withoutPasswords = (text: string) => text.replace(/(\w+:\/\/)[^/\s]*@/g, "$1");

async function reach(host: GitHost, root: string, name: string, args: string[]): Promise<string> {
  const { ok, stdout, stderr } = await runGit(host, root, args);
  if (ok) return stdout.toString();
  throw new CliError(
    "network",
    `Cannot read the remote ${name}.\n${withoutPasswords(stderr)}`,
    `Check that \`git fetch ${name}\` works without asking for a password.`,
  );
}

/**
 * Refuses a remote that fetches from one repository and pushes to another, as we could not tell what a push would
 * publish.
 */
async function assertOneRepository(host: GitHost, root: string, name: string): Promise<void> {
  const repositoriesIn = async (key: string) => {
    const { stdout } = await runGit(host, root, ["config", "-z", "--get-all", `remote.${name}.${key}`]);
    return names(stdout).map((address) => comparable(repoNameOf(address)));
  };
  const [[fetched], pushed] = await Promise.all([repositoriesIn("url"), repositoriesIn("pushurl")]);
  const other = pushed.find((each) => each !== fetched);
  if (!other) return;
  throw new CliError(
    "configuration",
    `${name} fetches from ${fetched} but pushes to ${other}, to which a branch would take other commits along.`,
    "Leave out --pr, and push the fix yourself.",
  );
}

const listRemotes = async (host: GitHost, root: string) =>
  (await gitOutput(host, root, ["remote"])).split("\n").filter(Boolean);

/** The only remote, or else `origin`. */
export async function usualRemote(host: GitHost, root: string): Promise<string> {
  const [only, other] = await listRemotes(host, root);
  return only && !other ? only : "origin";
}

/** That remote as it is now. */
export async function openRemote(host: GitHost, root: string): Promise<Remote> {
  const [remotes, name] = await Promise.all([listRemotes(host, root), usualRemote(host, root)]);
  if (!remotes.includes(name)) {
    throw new CliError(
      "configuration",
      `There is nowhere to push: ${root} has no remote${remotes.length > 0 ? " called origin" : ""}.`,
      "Add one with `git remote add origin <address>`, or leave out --pr.",
    );
  }
  await assertOneRepository(host, root, name);
  const [written, rewritten, heads] = await Promise.all([
    gitOutput(host, root, ["config", "--get", `remote.${name}.url`]),
    gitOutput(host, root, ["remote", "get-url", "--", name]),
    reach(host, root, name, ["ls-remote", "--symref", "--", name, "HEAD", "refs/heads/*"]),
  ]);
  const branches = [...heads.matchAll(/^\w+\trefs\/heads\/(.+)$/gm)].map(([, branch = ""]) => branch);
  const defaultBranch =
    /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(heads)?.[1] ??
    ["main", "master"].find((usual) => branches.includes(usual));
  return { name, addresses: [written.trim(), rewritten.trim()], defaultBranch, branches };
}

/** Brings our view of these branches up to date, and changes nothing else. A name may end in `*`. */
export async function fetchBranches(
  host: GitHost,
  root: string,
  name: string,
  branches: readonly string[],
): Promise<void> {
  const quietly = [
    "--quiet",
    "--no-tags",
    "--no-write-fetch-head",
    "--no-recurse-submodules",
    "--no-auto-gc",
  ];
  const specs = branches.map((branch) => `+refs/heads/${branch}:refs/remotes/${name}/${branch}`);
  const fetch = ["fetch", ...quietly, "--prune", "--refmap=", "--", name, ...specs];
  // Two concurrent fetches of one ref both fail, so a lock is taken. It lies beside `objects`, which all worktrees
  // share.
  const lock = join(dirname(await gitPath(host, root, "objects")), "sentry", "fetch");
  await withLock(lock, { signal: host.signal, patience: Number.POSITIVE_INFINITY }, () =>
    reach(host, root, name, fetch),
  );
}

/** Git LFS does this in a hook, which has no network where hooks run. */
export async function pushLargeFiles(
  host: GitHost,
  root: string,
  name: string,
  files: readonly string[],
): Promise<void> {
  const pointers = (await readBlobs(host, root, files)).map((blob) => blob?.toString("latin1", 0, 200) ?? "");
  const ids = pointers.flatMap(
    (text) => /^version \S+git-lfs\S+\noid sha256:(\w{64})$/m.exec(text)?.[1] ?? [],
  );
  if (ids.length > 0) await reach(host, root, name, ["lfs", "push", "--object-id", name, ...ids]);
}

/** The remote would not be written to. A branch that has other commits there is an ordinary `CliError`. */
export class PushRefused extends CliError {}

/** Pushes one commit as a branch, never by force, and resolves to what the server said. */
export async function pushBranch(
  host: GitHost,
  root: string,
  name: string,
  { branch, commit }: { branch: string; commit: string },
  options: readonly string[] = [],
): Promise<string> {
  const alone = ["--no-follow-tags", "--recurse-submodules=no"];
  const extras = options.map((option) => `--push-option=${option}`);
  const push = ["push", ...alone, ...extras, "--", name, `${commit}:refs/heads/${branch}`];
  const { ok, stderr } = await runGit(host, root, push, { env: { LC_ALL: "C" } });
  const said = withoutPasswords(stderr);
  if (ok) return said;
  if (options.length > 0 && said.includes("does not support push options"))
    return pushBranch(host, root, name, { branch, commit });
  throw new (said.includes("! [rejected]") ? CliError : PushRefused)(
    "failure",
    `${name} did not take ${branch}.\n${said.replace(/^hint:.*\n?/gm, "").trim()}`,
    `The fix is on that branch here. Push it with \`git push ${name} ${branch}\`.`,
  );
}
