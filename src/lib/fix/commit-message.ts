// A fix's commit holds its cause, its proof and its doubts, so that a teammate's clone knows them too.

import type { Issue } from "../api/issues.ts";
import { shorten } from "../base/text.ts";
import { type Personal, type RedactHost, redact } from "../event/redact.ts";
import { OUR_BRANCHES } from "../forge/destination.ts";
import { inert } from "../forge/inert.ts";
import type { GitHost } from "../git/run.ts";
import { Doubt, type Proof } from "../proof/result.ts";
import { wrap } from "../terminal/text.ts";
import { commitStyle } from "./commit-style.ts";
import { recordName } from "./record.ts";
import type { FixResult } from "./result.ts";

export type Findings = Pick<FixResult, "artifacts" | "proof" | "verification">;

/** `own` is a message that the user gave. A commit that `isUnread` closes the issue only if its error was reproduced. */
type Fix = Findings & {
  issue: Issue;
  engine?: FixResult["engine"];
  tree?: string;
  people: Personal;
  paths: readonly string[];
  own?: string;
  isUnread: boolean;
};

const LINE_WIDTH = 72;
const MIN_TITLE_LENGTH = 20;
const MAX_NAMED = 5;
const MAX_CAUSE = 600;
const SHORT_TREE = 12;

/** Git takes lines such as `Signed-off-by:` for trailers only in the last paragraph. */
const TRAILERS = /\n\n(?:[\w-]+: .*(?:\n|$))+$/;
const FIELD = /^(Cause|Confidence|Engine|Proof|Doubt|Tree): (.*(?:\n {2}.*)*)\n?/gm;
const ISSUE_LINE = /^(?:Fixes|Refs) (\S+)$/gm;

export const closingName = ({ shortId, permalink, id }: Issue) => shortId ?? permalink ?? id;

/** The line by which Sentry knows that a commit or a pull request resolves an issue, or one that only names it. */
export function issueLine(issue: Issue, { proof }: Pick<Findings, "proof">, isUnread: boolean): string {
  return `${isUnread && proof?.same_error === false ? "Refs" : "Fixes"} ${closingName(issue)}`;
}

export const issueLinesIn = (message: string) => message.match(ISSUE_LINE) ?? [];

export const issuesNamedIn = (message: string) =>
  [...message.matchAll(ISSUE_LINE)].flatMap(([, name]) => name ?? []);

/** A later fix of the same issue gets a number, as a branch that was pushed is never overwritten. */
export const branchFor = (issue: Pick<Issue, "shortId" | "id">, number = 1) =>
  `${OUR_BRANCHES}/${recordName(issue)}${number > 1 ? `.${number}` : ""}`;

export function withLine(own: string, line: string): string {
  const text = own.replaceAll("\r\n", "\n").trim();
  if (text.split("\n").includes(line)) return `${text}\n`;
  const end = TRAILERS.exec(text)?.index ?? text.length;
  return `${text.slice(0, end)}\n\n${line}${text.slice(end)}\n`;
}

const listed = (names: readonly string[]) =>
  names.slice(0, MAX_NAMED).join(", ") +
  (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "");

function describeProof(
  { proof, verification, issue }: Fix,
  safe: (text: string) => string,
): string | undefined {
  if (proof?.status !== "reproduced")
    return verification
      ? `none; ${safe(verification.command)} ${verification.passed ? "passes" : "did not show the fix to work"}.`
      : undefined;
  const cases = listed(proof.cases.map((name) => `"${shorten(name, 100)}"`));
  const test =
    proof.tests.length > 0 ? `${cases || "The test"} in ${listed(proof.tests)}` : cases || "An existing test";
  // The issue is named, as others may come to share the commit.
  const how = proof.same_error ? ` with the error of ${closingName(issue)}` : "";
  return `${safe(test)} fails${how} without this change, and passes with it.`;
}

/** Whether a message of ours names this tree. After an amend or a rebase it does not. */
export function isStamped(message: string, tree: string): boolean {
  const named = /^Tree: ([\da-f]+)$/m.exec(message)?.[1];
  return named !== undefined && tree.startsWith(named);
}

/** What a commit of ours says of its fix. Its proof counts only for the tree that it names. */
export function readFindings(message: string, tree: string) {
  const fields = [...message.matchAll(FIELD)];
  const all = (name: string) =>
    fields.flatMap(([, key, text = ""]) => (key === name ? text.replace(/\s+/g, " ").trim() : []));
  const doubts = all("Doubt").flatMap((text) => {
    const [, message, kind] = /^(.*) \((\w+)\)$/.exec(text) ?? [];
    return Doubt.safeParse({ kind, message }).data ?? [];
  });
  const [cause, sureness = "", said = "", engine] = ["Cause", "Confidence", "Proof", "Engine"].map(
    (name) => all(name)[0],
  );
  const [, confidence, assumed] = /^(\w+)(?:\. (.*))?$/.exec(sureness) ?? [];
  const [, names = "", paths] = /^(.*?)(?: in ([^"]*))? fails\b[^"]*$/.exec(said) ?? [];
  const cases = [...names.matchAll(/"(.*?)"(?=, | and |$)/g)].map(([, name = ""]) => name);
  const proof: Proof = {
    status: "reproduced",
    by: cases.length > 0 ? "tests" : "exit_code",
    cases,
    doubts,
    tests: paths?.replace(/ and \d+ more$/, "").split(", ") ?? [],
    same_error: !doubts.some(({ kind }) => kind === "other_error"),
    output: "",
    tree,
  };
  const wasProved = said.endsWith("and passes with it.") && !said.startsWith("none;");
  return {
    cause,
    confidence,
    assumed,
    engine,
    wasProved,
    proof: wasProved && isStamped(message, tree) ? proof : null,
  };
}

/** The user's own message, or else one in the repository's style. Either names the issue. */
export async function commitMessage(host: GitHost & RedactHost, root: string, fix: Fix): Promise<string> {
  const { issue, people, artifacts, proof, own } = fix;
  // Anyone with a DSN writes the title, and a model the rest, so they get no say in what else the commit closes.
  const safe = (text: string) =>
    inert(
      redact(host, text, "public", people)
        .replace(/[\s\p{C}]+/gu, " ")
        .trim(),
    );
  const field = (name: string, text: string | null | undefined | false) =>
    text ? wrap(`${name}: ${text}`, LINE_WIDTH - 2).replaceAll("\n", "\n  ") : [];
  const { root_cause: cause, solution } = artifacts;
  // Where the event has expired, what the author quoted from it is unknown.
  const quoted = (text: string | null | undefined) => (people.isComplete && text ? safe(text) : "");
  const confidence = field(
    "Confidence",
    cause?.confidence &&
      [safe(cause.confidence), shorten(quoted(cause.doubts), MAX_CAUSE)].filter(Boolean).join(". "),
  );
  const doubts =
    proof?.doubts.flatMap(({ kind, message }) => field("Doubt", `${safe(message)} (${kind})`)) ?? [];
  const tested = [field("Proof", describeProof(fix, safe)), doubts].flat();
  const stamp = field("Tree", fix.tree?.slice(0, SHORT_TREE));
  const line = issueLine(issue, fix, fix.isUnread);
  const { opening, trailer } = await commitStyle(host, root, fix.paths);
  const signed = (text: string) =>
    trailer && !text.includes(trailer) ? `${text}${TRAILERS.test(text) ? "" : "\n"}${trailer}\n` : text;
  // A commit of ours that is made again keeps what it says of tests only if they ran on this very tree.
  if (own && /^Engine: /m.test(own)) {
    const keeps = tested.length === 0 && isStamped(own, fix.tree ?? "");
    const rest = keeps
      ? own
      : own.replace(FIELD, (whole, key) => (["Proof", "Doubt", "Tree"].includes(key) ? "" : whole));
    const fresh = keeps ? [] : [tested, stamp].flat();
    return signed(
      withLine(
        rest.replace(/^Engine: .*/m, (engine) => [engine, ...fresh].join("\n")),
        line,
      ),
    );
  }
  if (own)
    return signed(
      [[cause?.confidence === "low" ? confidence : [], doubts].flat().join("\n"), line]
        .filter(Boolean)
        .reduce((text, more) => withLine(text, more), redact(host, own, "typed")),
    );

  const [, prefix = "", verb = ""] = /^(.*?)(\S+)$/.exec(opening) ?? [];
  const summary = quoted((cause?.summary ?? solution?.one_line_summary)?.replace(/\*\*|\.$/g, ""));
  const cased = summary.replace(/^\p{L}(?=\p{Ll})/u, (first) =>
    /^\p{Lu}/u.test(verb) ? first.toUpperCase() : first.toLowerCase(),
  );
  const title = shorten(safe(people.title), Math.max(LINE_WIDTH - `${opening} ""`.length, MIN_TITLE_LENGTH));
  // A prefix such as `fix:` would close an issue that the summary names.
  const summed = inert(prefix + cased);
  const isUsable = cased && summed.startsWith(prefix) && summed.length <= LINE_WIDTH;
  const subject = isUsable ? summed : `${opening} "${title}"`;
  const body = [
    field("Cause", shorten(quoted(cause?.headline ?? cause?.description), MAX_CAUSE)),
    confidence,
    field("Engine", fix.engine),
    tested,
    stamp,
  ].flat();
  return signed(`${[subject, body.join("\n"), line].filter(Boolean).join("\n\n")}\n`);
}
