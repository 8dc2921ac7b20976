import { type GitHost, gitOutput, runGit } from "./run.ts";

/** `text` is a regular expression with `regex`. */
export type Query = { text: string; regex?: boolean; matchCase?: boolean };

const names = (listed: string | Buffer) => listed.toString().split("\0").filter(Boolean);

async function listed(host: GitHost, root: string, under: string, flags: string[]): Promise<string[]> {
  return names(
    await gitOutput(host, root, ["--literal-pathspecs", "ls-files", "-z", ...flags, "--", under || "."]),
  );
}

/** The tracked files at or under a path, those of submodules included. */
export function trackedUnder(host: GitHost, root: string, under: string): Promise<string[]> {
  return listed(host, root, under, ["--cached", "--recurse-submodules"]);
}

/** The files there that git would offer to track. Another repository that merely lies here is left out. */
export async function untrackedUnder(host: GitHost, root: string, under: string): Promise<string[]> {
  const found = await listed(host, root, under, ["--others", "--exclude-standard"]);
  return found.filter((path) => !path.endsWith("/"));
}

/** The tracked files that have a match, or undefined where this git cannot tell, as one built without PCRE. */
export async function trackedMatching(
  host: GitHost,
  root: string,
  under: string,
  { text, regex, matchCase }: Query,
): Promise<string[] | undefined> {
  const pattern = regex ? ["-P", "-e", `(*ANYCRLF)${text}`] : ["-F", "-e", text];
  // Only in a UTF-8 locale does git know the case of other letters, or take a character for one.
  const env = { LC_ALL: regex || /[^ -~]/.test(text) ? "C.UTF-8" : "C" };
  const flags = ["-l", "-z", "--no-color", "--recurse-submodules", ...(matchCase ? [] : ["-i"])];
  const args = ["--literal-pathspecs", "grep", ...flags, ...pattern, "--", under || "."];
  const { ok, stdout, stderr } = await runGit(host, root, args, { env });
  return ok || !stderr ? names(stdout) : undefined;
}

/** Those of these paths that git ignores, or would if they were there. Undefined if it cannot say. */
export async function ignoredAmong(
  host: GitHost,
  root: string,
  paths: readonly string[],
): Promise<Set<string> | undefined> {
  // Without the dot, a name that starts with a colon would be taken for a pathspec's magic.
  const input = paths.map((path) => `./${path}\0`).join("");
  const { ok, stdout, stderr } = await runGit(host, root, ["check-ignore", "-z", "--stdin"], { input });
  return ok || !/^fatal/m.test(stderr) ? new Set(names(stdout).map((path) => path.slice(2))) : undefined;
}
