// A workspace's own `.git`: the history of the user's repository, without its remotes, credentials and settings.

import { copyFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { readTextFile } from "../base/files.ts";
import { names } from "./files.ts";
import { type GitHost, gitOutput, runGit } from "./run.ts";
import type { Index } from "./trees.ts";

export type History = {
  /** The folders of objects that it borrows from. */
  objects: string[];
  /** Writes the git folder. `objects` is where those folders will be found. */
  write(folder: string, objects: readonly string[], branch?: string): void;
};

export async function readHistory(host: GitHost, { root, commit, file }: Index): Promise<History> {
  const [paths, refs] = await Promise.all([
    gitOutput(host, root, ["rev-parse", "--git-path", "objects", "--git-path", "shallow"]),
    runGit(host, root, ["for-each-ref", "--format=%(objectname) %(refname)", "refs/heads", "refs/tags"]),
  ]);
  const [store = "", shallow = ""] = paths.split("\n").map((path) => resolve(root, path));
  const borrowed = (readTextFile(join(store, "info", "alternates")) ?? "").split("\n");
  const isSha256 = commit?.length === 64;
  const config = [
    `[core]\nrepositoryformatversion = ${Number(isSha256)}`,
    // Files keep their size and time in a workspace, but not their inodes.
    "checkStat = minimal\ntrustctime = false\n[gc]\nauto = 0\n[maintenance]\nauto = false",
    isSha256 ? "[extensions]\nobjectformat = sha256" : "",
  ];

  return {
    objects: [store, ...borrowed.filter((line) => /^[^#]/.test(line)).map((line) => resolve(store, line))],
    write(folder, objects, branch = "main") {
      for (const name of ["objects/info", "info", `refs/heads/${branch}/..`])
        mkdirSync(join(folder, name), { recursive: true });
      const others = `${refs.stdout}`
        .split("\n")
        .filter((row) => row && !row.endsWith(` refs/heads/${branch}`));
      const files = {
        config: config.join("\n"),
        HEAD: `ref: refs/heads/${branch}`,
        "packed-refs": others.join("\n"),
        "objects/info/alternates": objects.join("\n"),
        [`refs/heads/${branch}`]: commit,
      };
      for (const [name, text] of Object.entries(files))
        if (text) writeFileSync(join(folder, name), `${text}\n`);
      copyFileSync(file, join(folder, "index"));
      if (existsSync(shallow)) copyFileSync(shallow, join(folder, "shallow"));
    },
  };
}

/** Git's own sections, which may hold a login, name a program or lead out of the workspace. */
const GITS_OWN =
  /^(alias|branch|commit|core|credential|diff|extensions|feature|filter|gc|gpg|http|imap|include(if)?|index|lfs|maintenance|merge|remote|safe|sendemail|submodule|tag|url|user)\./;
const NAMES_LOGIN = /(token|pass|secret|key|auth)[^.]*$/;
const URL_LOGIN = /(?<=^https?:\/\/)[^/]*@/;

/** The settings that hooks keep in git's configuration, as git-secrets does with its patterns. */
export async function hookSettings(
  host: GitHost,
  root: string,
): Promise<Array<[key: string, value: string]>> {
  const { stdout } = await runGit(host, root, ["config", "--list", "-z"]);
  return names(stdout).flatMap((row): Array<[string, string]> => {
    const [, key = "", value = "true"] = /^([^\n]*)(?:\n(.*))?$/s.exec(row) ?? [];
    const isLogin = NAMES_LOGIN.test(key) || URL_LOGIN.test(value);
    return GITS_OWN.test(key) || isLogin ? [] : [[key, value]];
  });
}

/** Where a push to this remote goes, without the login that a URL may have. */
export async function pushAddress(host: GitHost, root: string, remote: string): Promise<string> {
  const address = await gitOutput(host, root, ["remote", "get-url", "--push", "--", remote]);
  return address.trim().replace(URL_LOGIN, "");
}
