// How a repository words its commits, from its configuration and its history.

import { join, posix, resolve } from "node:path";
import { hooksFolder, identityOf, isSwitchedOn } from "../git/commit.ts";
import { latestSignOffs, latestSubjects } from "../git/history.ts";
import type { GitHost } from "../git/run.ts";
import { listFolder, readSmallFile } from "../resolve/source-files.ts";

const MAX_COMMITS = 50;

const TYPED = /^([a-z]+)(?:\(([^()]+)\))?!?: /i;
const TYPE =
  /^(feat(ure)?|(bug|hot)?fix|bug|enh|chore|maint|docs?|style|ref(actor)?|perf|tests?|build|ci|revert)$/i;
/** `net/http: ` or `[Cart] `. A ticket's number is no area, and none can be made up. */
const AREA = /^(?!\[?[A-Z]+-\d)(?:[\w./-]+: |\[[\w ./-]+\] )/;
const EMOJI = /^(?::[a-z_]+:|\p{Extended_Pictographic}\S*) /u;
const WRITTEN_BY_A_TOOL = /^(Merge |Revert "|Bump |(fixup|squash)! |v?\d+\.\d+)/;

const LINTER_FILE = /^(\.?commitlint|\.cz(rc|\.)|cog\.toml$|\.versionrc)/;
const SHARED_FILE =
  /^(package\.json|pyproject\.toml|committed\.toml|\.gitlint|\.pre-commit-config\.ya?ml|\.?lefthook\.\w+)$/;
const ASKS_FOR_TYPES =
  /commitlint|commitizen|conventional[ _-]?(pre-)?commit|"conventional"|\bfeat\b.*\|.*\bfix\b|\bfix\|.*\bfeat\b/i;

/** Newest first. */
async function subjectsOf(host: GitHost, root: string, paths: readonly string[]): Promise<string[]> {
  const subjects = await latestSubjects(host, root, paths.slice(0, 20), MAX_COMMITS);
  return subjects.filter((subject) => !WRITTEN_BY_A_TOOL.test(subject));
}

/** `texts` are those of the files that may check a commit's message, or configure that. */
type Checks = { hasLinter: boolean; texts: string[] };

async function readChecks(host: GitHost, root: string): Promise<Checks> {
  const names = listFolder(root).map(({ name }) => name);
  const linters = names.filter((name) => LINTER_FILE.test(name));
  const texts = [
    ...linters,
    ...names.filter((name) => SHARED_FILE.test(name)),
    join(".husky", "commit-msg"),
    join(await hooksFolder(host, root), "commit-msg"),
  ].map((file) => readSmallFile(resolve(root, file)).toString());
  return { hasLinter: linters.length > 0, texts };
}

const isTyped = (subject: string) => TYPE.test(TYPED.exec(subject)?.[1] ?? "");
const scopeOf = (subject: string) => TYPED.exec(subject)?.[2];

function mostOf(subjects: string[], fits: (subject: string) => unknown, share = 0.5): boolean {
  return subjects.filter(fits).length > subjects.length * share;
}

/** The verb, in the case that these subjects have after their prefix. */
function casedLike(subjects: string[], prefix: RegExp, verb: string): string {
  const isCapital = mostOf(subjects, (subject) => /^\p{Lu}/u.test(subject.replace(prefix, "")));
  return isCapital ? verb : verb.toLowerCase();
}

/** What a fix's subject begins with here, up to its verb: `Fix`, `fix(cart): handle`, `cart: fix`, `🐛 Fix`. */
async function subjectOpening(
  host: GitHost,
  root: string,
  paths: readonly string[],
  { hasLinter, texts }: Checks,
): Promise<string> {
  const all = await subjectsOf(host, root, []);
  const configured = hasLinter || texts.some((text) => ASKS_FOR_TYPES.test(text));
  const [first = ""] = paths;
  const folder = posix.basename(posix.dirname(first)).replace(/^\.$/, posix.parse(first).name);
  /** What the last commit to these files called them. */
  const lastUsed = async (part: (subject: string) => string | undefined) =>
    (await subjectsOf(host, root, paths)).map(part).find(Boolean);

  if (configured || mostOf(all, isTyped)) {
    const typed = all.filter(isTyped);
    const types = typed.map((subject) => TYPED.exec(subject)?.[1] ?? "");
    const type = types.includes("fix") ? "fix" : (types.find((each) => /fix|bug/i.test(each)) ?? "fix");
    const scope = mostOf(typed, scopeOf, 0.8) ? `(${(await lastUsed(scopeOf)) ?? folder})` : "";
    return `${type}${scope}: ${casedLike(typed, TYPED, "Handle")}`;
  }
  if (mostOf(all, (subject) => EMOJI.test(subject)))
    return `${mostOf(all, (subject) => subject[0] === ":") ? ":bug:" : "🐛"} ${casedLike(all, EMOJI, "Fix")}`;
  const byArea = all.filter((subject) => AREA.test(subject));
  if (byArea.length > all.length / 2) {
    const named = mostOf(byArea, (subject) => subject[0] === "[") ? `[${folder}] ` : `${folder}: `;
    return ((await lastUsed((subject) => AREA.exec(subject)?.[0])) ?? named) + casedLike(byArea, AREA, "Fix");
  }
  return mostOf(all, (subject) => /^\p{Ll}/u.test(subject)) ? "fix" : "Fix";
}

/** The trailer, where git's settings, a hook or most of the history ask for one. */
async function signOff(host: GitHost, root: string, { texts }: Checks): Promise<string | undefined> {
  const isChecked = texts.some((text) => text.includes("Signed-off-by"));
  const [isSet, signed] = await Promise.all([
    isSwitchedOn(host, root, "format.signOff"),
    latestSignOffs(host, root, MAX_COMMITS),
  ]);
  if (!isSet && !isChecked && !mostOf(signed, Boolean)) return undefined;
  const { name, email } = await identityOf(host, root);
  return `Signed-off-by: ${name} <${email}>`;
}

export async function commitStyle(host: GitHost, root: string, paths: readonly string[]) {
  const checks = await readChecks(host, root);
  const [opening, trailer] = await Promise.all([
    subjectOpening(host, root, paths, checks),
    signOff(host, root, checks),
  ]);
  return { opening, trailer };
}
