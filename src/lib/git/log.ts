// History as a release wants it: whole commits, and where they can be fetched from.
import { resolve } from "node:path";
import { readTextFile } from "../base/files.ts";
import { type GitHost, gitOutput, runGit } from "./run.ts";

export type LoggedCommit = {
  id: string;
  author: string;
  email: string;
  date: string;
  message: string;
  /** A rename is a deletion and an addition. */
  changes: Array<{ type: "A" | "M" | "D"; path: string }>;
};

/** `after` is a commit's id, and is itself left out. */
type Range = { after?: string; most?: number; paths: readonly string[] };

async function answerOf(host: GitHost, folder: string, ...args: string[]): Promise<string> {
  const { ok, stdout } = await runGit(host, folder, args);
  return ok ? stdout.toString().trim() : "";
}

/** The commits at which a shallow clone's history is cut off. */
export async function shallowEdge(host: GitHost, folder: string): Promise<string[]> {
  const file = await answerOf(host, folder, "rev-parse", "--git-path", "shallow");
  return readTextFile(resolve(folder, file))?.split("\n").filter(Boolean) ?? [];
}

/** Any character but NUL may stand in a message or a path, so fields are told apart by their place. */
function parseLog(output: string): LoggedCommit[] {
  const fields = output.split("\0");
  const commits: LoggedCommit[] = [];
  for (let at = 0; at + 1 < fields.length; ) {
    const [first = "", second = "", email = "", date = "", message = ""] = fields.slice(at, at + 5);
    const head = first.trim();
    if (head.length === 1)
      commits.at(-1)?.changes.push({ type: head === "A" || head === "D" ? head : "M", path: second });
    else commits.push({ id: head, author: second, email, date, message: message.trimEnd(), changes: [] });
    at += head.length === 1 ? 2 : 5;
  }
  return commits;
}

/** From HEAD backwards. */
export async function readLog(host: GitHost, folder: string, range: Range): Promise<LoggedCommit[]> {
  const { after, most = -1, paths } = range;
  const [output, edge] = await Promise.all([
    gitOutput(host, folder, [
      ...["log", "-z", "--format=%H%x00%an%x00%ae%x00%cI%x00%B", "--encoding=UTF-8", "--no-show-signature"],
      ...["--name-status", "--root", "--no-renames", "--no-relative", "--no-follow", "--no-color"],
      ...[`--max-count=${most}`, after ? `${after}..HEAD` : "HEAD", "--", ...paths],
    ]),
    shallowEdge(host, folder),
  ]);
  // A commit whose parent is cut off seems to add every file, which would make it the suspect of every error.
  return parseLog(output).map((commit) => (edge.includes(commit.id) ? { ...commit, changes: [] } : commit));
}

/** Whether HEAD is known to be on no remote. CI's detached and shallow checkouts do not tell. */
export async function isUnpushed(host: GitHost, folder: string): Promise<boolean> {
  const [branch, ahead, remotes, edge] = await Promise.all([
    answerOf(host, folder, "symbolic-ref", "--quiet", "HEAD"),
    answerOf(host, folder, "rev-list", "--max-count=1", "HEAD", "--not", "--remotes"),
    answerOf(host, folder, "for-each-ref", "--count=1", "refs/remotes"),
    shallowEdge(host, folder),
  ]);
  return Boolean(branch && ahead && remotes) && edge.length === 0;
}

export async function remoteAddress(
  host: GitHost,
  folder: string,
  remote: string,
): Promise<string | undefined> {
  return (await answerOf(host, folder, "remote", "get-url", "--", remote)) || undefined;
}

/** Each submodule's address, and the commit that HEAD pins it to. */
export async function listSubmodules(
  host: GitHost,
  root: string,
): Promise<Array<{ address: string; commit: string }>> {
  const setting = (...args: string[]) => answerOf(host, root, "config", "--file=.gitmodules", ...args);
  const keys = (await setting("--name-only", "--get-regexp", "^submodule\\..*\\.path$")).split("\n");
  const found = [];
  for (const key of keys.filter(Boolean)) {
    const commit = await answerOf(host, root, "rev-parse", "--verify", `HEAD:${await setting(key)}`);
    if (commit) found.push({ address: await setting(key.replace(/path$/, "url")), commit });
  }
  return found;
}
