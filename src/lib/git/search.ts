import { posix } from "node:path";
import { names } from "./files.ts";
import { type GitHost, runGit } from "./run.ts";

/** `text` is a regular expression with `regex`. */
export type Query = { text: string; regex?: boolean; matchCase?: boolean };

/** Windows takes a command line of 32,000 characters. */
const MAX_ARGUMENTS = 100;

/** Replaces the deepest of these paths by their folders, which shortens the list. */
function withoutDeepest(paths: readonly string[]): string[] {
  const depthOf = (path: string) => path.split("/").length;
  const deepest = paths.reduce((most, path) => Math.max(most, depthOf(path)), 0);
  return [...new Set(paths.map((path) => (depthOf(path) === deepest ? posix.dirname(path) : path)))];
}

/** A pattern for a text in either case, and in UTF-8 or Latin-1. */
function asBytes(text: string): string {
  const spellings = (letter: string) =>
    [letter, letter.toLowerCase(), letter.toUpperCase()]
      .flatMap((each) => [Buffer.from(each), Buffer.from(each, "latin1")])
      .map((bytes) => bytes.toString("hex").replace(/../g, "\\x$&"));
  return [...text].map((letter) => `(?:${[...new Set(spellings(letter))].join("|")})`).join("");
}

/** The files that may have a match, or undefined where this git cannot tell, as one built without PCRE. */
async function grep(
  host: GitHost,
  root: string,
  among: "--recurse-submodules" | "--untracked",
  paths: readonly string[],
  { text, regex, matchCase }: Query,
): Promise<string[] | undefined> {
  const isAscii = /^[ -~]+$/.test(text);
  // To git, a byte-order mark stands before the start of the first line.
  const pattern = regex
    ? ["-P", "-e", `(*ANYCRLF)${text.replace(/^\^/, "")}`]
    : isAscii
      ? ["-F", "-e", text]
      : ["-P", "-e", asBytes(text)];
  // Only in a UTF-8 locale does an expression take a character for one.
  const env = { LC_ALL: regex ? "C.UTF-8" : "C" };
  const flags = ["-l", "-z", "--no-color", among, ...(matchCase ? [] : ["-i"])];
  const args = ["--literal-pathspecs", "grep", ...flags, ...pattern, "--", ...paths];
  const { ok, stdout, stderr } = await runGit(host, root, args, { env });
  return ok || !stderr ? names(stdout) : undefined;
}

export function trackedMatching(host: GitHost, root: string, under: string, query: Query) {
  return grep(host, root, "--recurse-submodules", [under || "."], query);
}

/** Those of these untracked files that may have a match. Where they are many, git is given their folders. */
export async function untrackedMatching(
  host: GitHost,
  root: string,
  files: string[],
  query: Query,
): Promise<string[]> {
  if (files.length === 0) return [];
  let paths = files;
  while (paths.length > MAX_ARGUMENTS) paths = withoutDeepest(paths);
  const found = new Set((await grep(host, root, "--untracked", paths, query)) ?? files);
  return files.filter((file) => found.has(file));
}

/** Those of these paths that git ignores, or would if they were there. Undefined if it cannot say. */
export async function ignoredAmong(
  host: GitHost,
  root: string,
  paths: readonly string[],
): Promise<Set<string> | undefined> {
  // The leading `./` keeps git from reading a name that starts with a colon as pathspec magic.
  const input = paths.map((path) => `./${path}\0`).join("");
  const { ok, stdout, stderr } = await runGit(host, root, ["check-ignore", "-z", "--stdin"], { input });
  return ok || !/^fatal/m.test(stderr) ? new Set(names(stdout).map((path) => path.slice(2))) : undefined;
}

/** Whether a commit has this text anywhere but in a rule to ignore it, or git cannot tell. */
export async function commitMentions(
  host: GitHost,
  root: string,
  commit: string,
  text: string,
): Promise<boolean> {
  const args = ["grep", "--quiet", "-F", "-e", text, commit, "--", ":(glob,exclude)**/.*ignore"];
  const { ok, stderr } = await runGit(host, root, args);
  return ok || stderr !== "";
}
