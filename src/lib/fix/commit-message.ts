import type { Issue } from "../api/issues.ts";
import { shorten } from "../base/text.ts";
import { OUR_BRANCHES } from "../forge/destination.ts";
import { inert } from "../forge/inert.ts";
import type { GitHost } from "../git/run.ts";
import { wrap } from "../terminal/text.ts";
import { subjectOpening } from "./commit-style.ts";
import type { Proof } from "./result.ts";

/** `closes` names the issue as Sentry looks for it. `own` is a message that the user gave. */
type Fix = { title: string; closes: string; paths: readonly string[]; proof?: Proof | null; own?: string };

const LONGEST_SUBJECT = 72;
const SHORTEST_TITLE = 20;
const MOST_TESTS = 5;

/** Git takes lines such as `Signed-off-by:` for trailers only in the last paragraph. */
const TRAILERS = /\n\n(?:[\w-]+: .*(?:\n|$))+$/;

export const closingName = ({ shortId, permalink, id }: Issue) => shortId ?? permalink ?? id;

/** The line by which Sentry knows that a commit or a pull request resolves an issue. */
export const closingLine = (issue: Issue) => `Fixes ${closingName(issue)}`;

export const closesIssue = (message: string, issue: Issue) =>
  message.split("\n").includes(closingLine(issue));

/** A short id is the server's word, and must be fit for a branch and a file. */
export const branchFor = ({ shortId, id }: Issue) =>
  `${OUR_BRANCHES}/${(shortId ?? id).replace(/[^\w-]/g, "_")}`;

export function withLine(own: string, line: string): string {
  const text = own.replaceAll("\r\n", "\n").trim();
  if (text.split("\n").includes(line)) return `${text}\n`;
  const end = TRAILERS.exec(text)?.index ?? text.length;
  return `${text.slice(0, end)}\n\n${line}${text.slice(end)}\n`;
}

/** A model chose the paths. */
function describeProof({ proof, closes }: Fix): string {
  if (proof?.status !== "reproduced") return "";
  const names = proof.tests.slice(0, MOST_TESTS).map((path) => inert(path.replace(/\p{C}+/gu, " ")));
  const more = proof.tests.length > MOST_TESTS ? ` and ${proof.tests.length - MOST_TESTS} more` : "";
  const test = names.length > 0 ? `The test in ${names.join(", ")}${more}` : "An existing test";
  // The issue is named, as others may come to share the commit.
  const how = proof.same_error ? ` with the error of ${closes}` : "";
  const text = `${test} fails${how} without this change, and passes with it.`;
  return `${wrap(text, Math.max(LONGEST_SUBJECT, ...names.map(({ length }) => length + 1)))}\n\n`;
}

/** The message of a fix's commit: the user's own, or else one in the repository's style. Either closes the issue. */
export async function commitMessage(host: GitHost, root: string, fix: Fix): Promise<string> {
  const line = `Fixes ${fix.closes}`;
  if (fix.own) return withLine(fix.own, line);
  // Anyone with a DSN writes the title, so it gets one short line and no say in what else the commit closes.
  const title = inert(fix.title.replace(/[\s\p{C}]+/gu, " "));
  const opening = await subjectOpening(host, root, fix.paths);
  const room = Math.max(LONGEST_SUBJECT - `${opening} ""`.length, SHORTEST_TITLE);
  return `${opening} "${shorten(title, room)}"\n\n${describeProof(fix)}${line}\n`;
}
