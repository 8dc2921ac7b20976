// The runs of one proof: which tree each is on, how long it may take, and what is said about it.

import type { Change as FileEdit } from "../patch/plan.ts";
import type { Snapshot } from "../workspace/base.ts";
import type { Run, RunOptions } from "../workspace/run.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { withReports } from "./reports.ts";
import type { Obstacle, TestEvent, Verdict } from "./result.ts";
import { type IssueError, showsError } from "./same-error.ts";
import {
  type Outcome,
  runTests,
  type Selection,
  scriptFor,
  type TestCommand,
  type TestRun,
} from "./test-run.ts";

/** Shared by the proofs of one workspace, so that none repeats the work of another. */
export type Memory = {
  /** By script: its run on the base, and the time that it usually takes. */
  baseRuns: Map<string, Promise<RunWithReports>>;
  usualTimes: Map<string, number>;
  /** The proofs that have passed, by tree, plan and error. */
  passed: Map<string, Verdict>;
};

export type Subject = {
  workspace: Workspace;
  /** The user's uncommitted work, where the change is tested together with it. */
  edits?: Snapshot;
  files: readonly FileEdit[];
  error?: IssueError;
  /** The errors of the other issues that the change says it fixes. */
  otherErrors?: readonly IssueError[];
  memory: Memory;
  platform: NodeJS.Platform;
  emit(event: TestEvent): void;
};

/** `reports` are the exceptions that the app's own SDK sent. */
export type RunWithReports = TestRun & { reports: string[] };

export const MIN_TIME_LIMIT = 20_000;

export const newMemory = (): Memory => ({ baseRuns: new Map(), usualTimes: new Map(), passed: new Map() });

export const timeLimit = (usual: number) => Math.max(MIN_TIME_LIMIT, 10 * usual);

export const failuresIn = ({ outcomes }: TestRun) => outcomes.filter(({ status }) => status === "failed");

export const testsOf = ({ outcomes }: TestRun) => outcomes.filter(({ isStep }) => !isStep);

export const statusIn = ({ outcomes }: TestRun, { id }: Outcome) =>
  outcomes.find((each) => each.id === id)?.status;

/** What a shell exits with for a command that it cannot find or start. */
export const couldNotStart = ({ code }: { code: number | null }) => code === 126 || code === 127;

/** A run that failed with no fix in it, as an obstacle. */
export async function toObstacle(workspace: Workspace, run: Run): Promise<Obstacle> {
  return {
    kind: couldNotStart(run) ? "cannot_run" : "fails_anyway",
    remedy: await workspace.remedyFor(run),
    isSparse: Boolean(workspace.index?.sparse.size),
  };
}

/** The failure messages of these tests, or the log if the runner's report has none. */
export function failureTexts(run: RunWithReports, tests: readonly Outcome[]): string[] {
  const own = tests.map(({ id }) => run.outcomes.find((each) => each.id === id)?.failure ?? "");
  return [...own.map((text) => (text.includes("\n") ? text : `${text}\n${run.output}`)), ...run.reports];
}

export function openSession(subject: Subject, command: TestCommand) {
  const { workspace, edits, files, error, memory, emit } = subject;

  /** Every changed file is rewritten before each run, so that build tools do not reuse the output of another tree. */
  async function run(
    part: readonly FileEdit[],
    selection: Selection,
    message: string,
    more: RunOptions & { announce?: boolean } = {},
  ): Promise<RunWithReports> {
    const script = scriptFor(command, selection);
    const usual = memory.usualTimes.get(script);
    const side = files.map(
      (file) => part.find(({ path }) => path === file.path) ?? { ...file, after: file.before },
    );
    const options: RunOptions = {
      timeout: usual === undefined ? undefined : timeLimit(usual),
      onOutput: (lines) => emit({ type: "output", lines, stays: false }),
      ...more,
    };
    emit({ type: "progress", step: more.announce ? "verify" : "prove", message });
    const start = (heard: RunOptions) =>
      runTests(workspace, { edits, files: side }, command, selection, {
        ...options,
        ...heard,
        env: { ...options.env, ...heard.env },
      });
    // Both sides get the listener, or a test could tell them apart by it.
    const [result, reports] = error?.type ? await withReports(start) : [await start({}), []];
    if (result.code === 0 && usual === undefined) memory.usualTimes.set(script, result.milliseconds);
    return { ...result, reports };
  }

  const keyOf = (selection: Selection) => `${edits?.folder}\0${scriptFor(command, selection)}`;
  const hasBaseRun = (selection: Selection) => memory.baseRuns.has(keyOf(selection));

  function onBase(selection: Selection): Promise<RunWithReports> {
    const key = keyOf(selection);
    const known =
      memory.baseRuns.get(key) ??
      run([], selection, `Running ${command.text} on the untouched tree`, { announce: true });
    memory.baseRuns.set(key, known);
    return known;
  }

  /** Whether a failing run on the base rules out every fix: nothing passes, or what fails asks for a grant. */
  async function obstacleIn(
    base: RunWithReports,
    errors = error ? [error] : [],
  ): Promise<Obstacle | undefined> {
    const texts = [...failureTexts(base, failuresIn(base)), base.output];
    const isCurable = errors.some((each) => texts.some((text) => showsError(text, each)));
    if (base.code === 0 || isCurable) return undefined;
    const obstacle = await toObstacle(workspace, base);
    const testsRan = testsOf(base).length > 0 && !failuresIn(base).every(({ name, file }) => name === file);
    return testsRan && !obstacle.remedy ? undefined : obstacle;
  }

  return { ...subject, command, run, onBase, hasBaseRun, obstacleIn };
}

export type Session = ReturnType<typeof openSession>;
