import { names } from "./files.ts";
import { type GitHost, runGit } from "./run.ts";

/** `text` is a regular expression with `regex`. */
export type Query = { text: string; regex?: boolean; matchCase?: boolean };

/** A pattern for a text in either case, and in UTF-8 or Latin-1. */
function asBytes(text: string): string {
  const spellings = (letter: string) =>
    [letter, letter.toLowerCase(), letter.toUpperCase()]
      .flatMap((each) => [Buffer.from(each), Buffer.from(each, "latin1")])
      .map((bytes) => bytes.toString("hex").replace(/../g, "\\x$&"));
  return [...text].map((letter) => `(?:${[...new Set(spellings(letter))].join("|")})`).join("");
}

/** The tracked files that may have a match, or undefined where this git cannot tell, as one built without PCRE. */
export async function trackedMatching(
  host: GitHost,
  root: string,
  under: string,
  { text, regex, matchCase }: Query,
): Promise<string[] | undefined> {
  const isAscii = /^[ -~]+$/.test(text);
  const pattern = regex
    ? ["-P", "-e", `(*ANYCRLF)${text}`]
    : isAscii
      ? ["-F", "-e", text]
      : ["-P", "-e", asBytes(text)];
  // Only in a UTF-8 locale does an expression take a character for one.
  const env = { LC_ALL: regex ? "C.UTF-8" : "C" };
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
