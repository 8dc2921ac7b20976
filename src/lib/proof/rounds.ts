// Finds the tests that fail without the fix and pass with it, and repeats them to rule out chance.

import { sleep } from "../base/host.ts";
import type { Change } from "../patch/plan.ts";
import { isTestFile } from "./conventions.ts";
import { loadFailure } from "./loading.ts";
import type { Verdict } from "./result.ts";
import type { TestFile } from "./runners/runner.ts";
import { showsError } from "./same-error.ts";
import {
  failuresIn,
  failureTexts,
  MIN_TIME_LIMIT,
  type RunWithReports,
  type Session,
  statusIn,
  testsOf,
  timeLimit,
} from "./session.ts";
import { addedTestLines, newNames } from "./signs.ts";
import { type Split, textOf } from "./split.ts";
import { type Outcome, type Selection, titleOf } from "./test-run.ts";

export type Shortfall = Pick<Verdict, "flaw" | "culprit" | "evidence" | "obstacle">;

const SLOW_ROUND = 10_000;
const MIN_RACE_FAILURES = 5;
const SUPPORT_FILE =
  /(^|\/)(_*(fixtures?|helpers?|support|mocks?|snapshots|testdata|utils?)_*\/|(conftest|setup\w*|helpers?|utils?|common|support)\.\w+$)|\.d\.[cm]?ts$|-d\.ts$/;

/** The changed files that hold tests. `side` says on which they have to exist. */
export function testFilesOf({ testPart, definers }: Split, side: "before" | "after"): TestFile[] {
  const holdsTests = (path: string) =>
    /[._-](test|spec)\.\w+$|(^|\/)test_\w+\.\w+$/.test(path) || !SUPPORT_FILE.test(path);
  return testPart
    .filter(
      (change) =>
        change[side] &&
        !definers.includes(change.path) &&
        (!isTestFile(change.path) || holdsTests(change.path)),
    )
    .map(({ path, before, after }) => ({ path, text: `${textOf(before)}\n${textOf(after)}` }));
}

export function runWithout(
  session: Session,
  split: Split,
  selection: Selection,
  green?: RunWithReports,
  round?: string,
) {
  const timeout = green && timeLimit(green.milliseconds);
  const message = `Running ${session.command.text} without the fix${round ?? ""}`;
  return session.run(split.testPart, selection, message, { announce: !round, timeout });
}

/**
 * The first run with the fix. Where it takes long, the other side is started too: whichever ends tells how long the tests
 * take, so that an endless loop on either side does not have to be waited out.
 */
export async function firstRun(
  session: Session,
  split: Split,
  selection: Selection,
): Promise<{ green: RunWithReports; red?: Promise<RunWithReports> }> {
  const [ended, stopGreen, stopRed] = [new AbortController(), new AbortController(), new AbortController()];
  const { text } = session.command;
  const started = performance.now();
  const running = session.run(session.files, selection, `Running ${text} with the fix`, {
    announce: true,
    stop: stopGreen.signal,
  });
  const isSlow = await Promise.race([
    running.then(() => false),
    sleep(MIN_TIME_LIMIT, ended.signal).then(
      () => true,
      () => false,
    ),
  ]).finally(() => ended.abort());
  if (!isSlow || !session.workspace.canOverlap()) return { green: await running };

  const redStarted = performance.now();
  const red = session.run(split.testPart, selection, `Running ${text} without the fix`, {
    announce: true,
    stop: stopRed.signal,
  });
  const over = new AbortController();
  const stopAfter = (stop: AbortController, since: number, { milliseconds }: RunWithReports) =>
    sleep(Math.max(0, since + timeLimit(milliseconds) - performance.now()), over.signal).then(() =>
      stop.abort(),
    );
  // A side that did not even compile says nothing of how long the tests take.
  const isTelling = (run: RunWithReports) =>
    testsOf(run).length > 0 || !loadFailure(run.output, "", () => false);
  red.then((run) => (isTelling(run) ? stopAfter(stopGreen, started, run) : undefined)).catch(() => {});
  running.then((run) => stopAfter(stopRed, redStarted, run)).catch(() => stopRed.abort());
  await Promise.allSettled([running, red]).finally(() => over.abort());
  return { green: await running, red };
}

/** The tests that passed with the fix and not without it. Where the run broke off, those that never got a result. */
function turnedGreen(split: Split, red: RunWithReports, green: RunWithReports): Outcome[] {
  const passed = green.outcomes.filter(({ status }) => status === "passed");
  const candidates =
    testsOf(green).length + testsOf(red).length > 0 ? passed.filter(({ isStep }) => !isStep) : passed;
  const failed = candidates.filter((test) => statusIn(red, test) === "failed");
  const brokeOff = failuresIn(red).some((each) => statusIn(green, each) === undefined);
  if (failed.length > 0 || !brokeOff) return failed;
  const missing = candidates.filter((test) => statusIn(red, test) === undefined);
  const added = addedTestLines(split).join("\n");
  const written = missing.filter(({ name }) => added.includes(titleOf(name)));
  return written.length > 0 ? written : missing;
}

/** Leaves out the tests that failed only because they need what the fix adds. */
function casesIn(
  session: Session,
  split: Split,
  red: RunWithReports,
  green: RunWithReports,
): { cases: Outcome[] } & Shortfall {
  const { error } = session;
  const isNew = newNames(split);
  const cannotLoad = (test: Outcome) => {
    const hasOwnResult = statusIn(red, test) !== undefined && statusIn(green, test) !== undefined;
    const texts = hasOwnResult
      ? failureTexts(red, [test])
      : [...failureTexts(red, failuresIn(red)), red.output];
    if (red.timedOut || (error && texts.some((text) => showsError(text, error)))) return undefined;
    return loadFailure(texts.join("\n"), green.output, isNew, { hasRun: hasOwnResult && !test.isStep });
  };
  const all = turnedGreen(split, red, green);
  const cases = all.filter((test) => !cannotLoad(test));
  const [first] = all;
  if (cases.length > 0) return { cases };
  if (first) return { cases, flaw: "cannot_load", evidence: cannotLoad(first) };
  const silenced = failuresIn(red).find((test) => statusIn(green, test) !== "failed" && !test.isStep);
  if (silenced && cannotLoad(silenced)) return { cases, flaw: "cannot_load", evidence: cannotLoad(silenced) };
  if (silenced) return { cases, flaw: "not_run", culprit: silenced.name };
  return { cases, flaw: split.testPart.length > 0 ? "passes_without" : "no_test" };
}

type FirstRound = { selection: Selection; red: RunWithReports; green: RunWithReports };

/** `cases` are the tests that failed in `red`, without the fix, and passed in `green`, with it. */
export type Proved = FirstRound & { split: Split; cases: Outcome[] };

/** Runs the proved tests again, with other content in one of the change's files. */
export function runAltered(
  session: Session,
  { selection, green }: Proved,
  altered: Pick<Change, "path" | "after">,
  message: string,
) {
  const files = session.files.map((file) => (file.path === altered.path ? { ...file, ...altered } : file));
  return session.run(files, selection, message, { timeout: timeLimit(green.milliseconds) });
}

/** Repeats the first round. For a race, `repeat` rounds are run, of which only some need to fail without the fix. */
export async function repeatRounds(
  session: Session,
  split: Split,
  { selection, red: firstRed, green: firstGreen }: FirstRound,
  repeat: number | undefined,
): Promise<{ cases: Outcome[]; red: RunWithReports } & Shortfall> {
  const first = casesIn(session, split, firstRed, firstGreen);
  const mayBeRare = repeat !== undefined && (first.flaw === "passes_without" || first.flaw === "no_test");
  if (first.flaw && !mayBeRare) return { ...first, red: firstRed };
  const rounds = repeat ?? (firstRed.milliseconds + firstGreen.milliseconds > SLOW_ROUND ? 2 : 3);
  const needed = repeat === undefined ? rounds : MIN_RACE_FAILURES;
  const failures = new Map(first.cases.map((test) => [test.id, { test, count: 1 }]));
  const greens = [firstGreen];
  let red = firstRed;
  const isSteady = ({ test }: { test: Outcome }) => greens.every((run) => statusIn(run, test) === "passed");
  const atLeast = (count: number) =>
    [...failures.values()].filter((each) => each.count >= count && isSteady(each));

  for (let round = 2; round <= rounds; round += 1) {
    const counted = `, round ${round} of ${rounds}`;
    const without = await runWithout(session, split, selection, firstGreen, counted);
    const { cases } = casesIn(session, split, without, firstGreen);
    if (failures.size === 0) red = without;
    for (const test of cases) failures.set(test.id, { test, count: (failures.get(test.id)?.count ?? 0) + 1 });
    const message = `Running ${session.command.text} with the fix${counted}`;
    greens.push(
      await session.run(session.files, selection, message, { timeout: timeLimit(firstGreen.milliseconds) }),
    );
    if (failures.size > 0 && atLeast(needed - (rounds - round)).length === 0) break;
  }
  const cases = atLeast(needed).map(({ test }) => test);
  const [unsteady] = [...failures.values()].filter((each) => !isSteady(each));
  const [seen] = failures.values();
  if (cases.length > 0 && !unsteady) return { cases, red };
  if (!seen) return { ...first, red };
  const evidence = unsteady
    ? "It failed in a later round with the fix."
    : "It passed in a later round without the fix.";
  return { cases: [], red, flaw: "varies", culprit: (unsteady ?? seen).test.name, evidence };
}
