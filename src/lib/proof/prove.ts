// Proves a change, whoever wrote it. It knows no engine, flag or terminal.

import type { TreeReader } from "../workspace/reader.ts";
import { failureOutput } from "./blame.ts";
import { isTestFile } from "./conventions.ts";
import { findDoubts, named } from "./doubts.ts";
import { whyTestsFailed } from "./excerpt.ts";
import { chooseCommand, judgeGreen } from "./own-tests.ts";
import { type Doubt, FLAWS, type Proof, type Verdict } from "./result.ts";
import { repeatRounds, runWithout, type Shortfall } from "./rounds.ts";
import { type IssueError, linesSpelling, lineWithError, showsError } from "./same-error.ts";
import { failuresIn, failureTexts, type Subject, statusIn, testsOf } from "./session.ts";
import {
  addedTestLines,
  changesNoCode,
  earlyExit,
  markerUse,
  sourceReading,
  testDetection,
} from "./signs.ts";
import type { Split } from "./split.ts";
import type { Outcome } from "./test-run.ts";
import { runCheck, runWhole } from "./whole-suite.ts";

/** `commands` are tried in order, until one runs the change's tests. `check` must not begin to fail. */
export type TestPlan = { commands: readonly string[]; check?: string; repeat?: number };

const MAX_OUTPUT = 8000;
const SHOWN_FAILURE = 500;
/** A test can turn green for other reasons than that the code is mended. */
function suspicion(split: Split, { by, same_error }: Proof): Shortfall | undefined {
  const found = (flaw: Shortfall["flaw"], evidence: string | undefined) =>
    evidence === undefined ? undefined : { flaw, evidence };
  const isBlind = by === "exit_code";
  const unlessSame = same_error
    ? undefined
    : (found("cannot_load", markerUse(split)) ??
      found("reads_source", sourceReading(split)) ??
      found("other_command", isBlind ? split.definers[0] : undefined) ??
      found("no_change", changesNoCode(split) ? "" : undefined));
  return (
    unlessSame ??
    found("not_run", isBlind ? earlyExit(split) : undefined) ??
    found("knows_of_tests", testDetection(split))
  );
}

async function proveAnew(
  subject: Subject,
  tree: TreeReader,
  plan: TestPlan,
  treeId: string | null,
): Promise<Verdict> {
  const { workspace, error, emit } = subject;
  const started = await chooseCommand(subject, tree, plan.commands);
  const { session, split, selection, green } = started;
  const proof: Proof = {
    status: "reproduced",
    by: testsOf(green).length > 0 ? "tests" : "exit_code",
    cases: [],
    doubts: [],
    tests: split.testPart.map(({ path }) => path),
    same_error: error ? false : null,
    output: "",
    tree: treeId,
  };
  const show = (text: string) => {
    const lines = workspace.mask(
      (error && lineWithError(text, error)) || whyTestsFailed(text, SHOWN_FAILURE),
    );
    if (lines) emit({ type: "output", lines, stays: true });
  };
  const excerpt = (text: string) =>
    workspace.mask(text.length > MAX_OUTPUT ? whyTestsFailed(text, MAX_OUTPUT) : text);
  function refuse(
    { flaw = "fails", culprit, evidence = "", obstacle }: Shortfall,
    output = green.output,
  ): Verdict {
    show(evidence);
    const refused = { ...proof, status: FLAWS[flaw], cases: [], output: proof.output || excerpt(evidence) };
    const [command, name] = [session.command.text, culprit && workspace.mask(culprit)];
    return { command, output, proof: refused, flaw, culprit: name, evidence: excerpt(evidence), obstacle };
  }

  const withFix = await judgeGreen(started);
  if (withFix.flaw) return refuse(withFix);
  const firstRed = await (started.red ?? runWithout(session, split, selection, green));
  const failing = failuresIn(firstRed).filter((test) => statusIn(green, test) !== "failed");
  show(failureTexts(firstRed, failing).join("\n"));
  const { cases, red, ...rounds } = await repeatRounds(
    session,
    split,
    { selection, red: firstRed, green },
    plan.repeat,
  );
  const [stillFailing] = rounds.flaw && rounds.flaw !== "varies" ? withFix.known : [];
  const isTheBug = (test: Outcome) =>
    error && failureTexts(green, [test]).some((text) => showsError(text, error));
  if (stillFailing && (withFix.known.some(isTheBug) || split.testPart.length === 0))
    return refuse({
      flaw: "fails",
      culprit: stillFailing.name,
      evidence: failureOutput(green, withFix.known),
    });
  if (rounds.flaw) return refuse(rounds);

  // A runner may report an uncaught error apart from its test, or a second time.
  const ofCases = failuresIn(red).filter(
    (test) => cases.some(({ id }) => id === test.id) || !statusIn(green, test),
  );
  const isShown = (each: IssueError) => {
    const isSpelled = linesSpelling(addedTestLines(split), each).length > 0;
    return failureTexts(red, ofCases).some((text) => showsError(text, each, { isSpelled }));
  };
  proof.output = excerpt(failureOutput(red, ofCases) || red.output);
  proof.same_error = error ? [error, ...(subject.otherErrors ?? [])].some(isShown) : null;
  const suspected = suspicion(split, proof);
  if (suspected) return refuse(suspected);

  const whole = await runWhole(started, cases);
  if (whole.flaw) return refuse(whole, whole.output);
  const isChecked = session.command.steps.some(
    ({ text, script }) => text === plan.check || plan.check === `npm run ${script}`,
  );
  const checked =
    plan.check && !isChecked ? await runCheck(subject, plan.check, proof.tests.filter(isTestFile)) : {};
  if (checked.flaw) return refuse(checked, whole.output);

  const doubts: Array<Doubt | false> = [
    proof.same_error === false && {
      kind: "other_error",
      message: `Without the fix, ${named(cases, "fail")}, but not with the issue's own error.`,
    },
    ...(await findDoubts(session, { split, selection, red, green, cases })),
    whole.known.length > 0 && {
      kind: "suite_failing",
      message: `With and without the change, ${named(whole.known, "fail")}.`,
    },
  ];
  proof.doubts = doubts.flatMap((doubt) =>
    doubt ? { ...doubt, message: workspace.mask(doubt.message) } : [],
  );
  proof.cases = cases.flatMap(({ name, isStep }) => (isStep ? [] : workspace.mask(name)));
  return { command: session.command.text, output: whole.output, proof };
}

/** A model usually ends with the very change that it has just proved, so a proof that has passed is not run again. */
export async function prove(subject: Subject, tree: TreeReader, plan: TestPlan): Promise<Verdict> {
  const { workspace, edits, files, error, otherErrors, memory } = subject;
  const id = await workspace.treeId(subject);
  const key = JSON.stringify([id, files.map(({ path }) => path).sort(), plan, error, otherErrors ?? []]);
  // A tree's id does not cover uncommitted work in a submodule.
  const isReusable = id !== null && !edits?.paths.length;
  const kept = isReusable ? memory.passed.get(key) : undefined;
  const verdict = kept ?? (await proveAnew(subject, tree, plan, id));
  if (isReusable && !verdict.flaw) memory.passed.set(key, verdict);
  return verdict;
}
