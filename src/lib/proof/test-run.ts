// One run of a test command, or of a part of it, with the result of each test where its runner gives one.

import { posix } from "node:path";
import { foldersOf } from "../base/folders.ts";
import { shellQuote } from "../base/text.ts";
import type { Read } from "../resolve/ecosystems.ts";
import type { Change } from "../workspace/change.ts";
import type { Run, RunOptions } from "../workspace/run.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { cargoResults } from "./runners/cargo.ts";
import { junitResults, tapResults } from "./runners/formats.ts";
import { minitestResults } from "./runners/ruby.ts";
import { quoteAll, type TestFile, type TestResult, type Traces } from "./runners/runner.ts";
import { type Step, stepsOf } from "./steps.ts";

export type TestCommand = { text: string; steps: Step[]; read: Read; isPosix: boolean };

/** The steps to run, each with the arguments that choose its tests, or with none for all of them. */
export type Selection = ReadonlyMap<Step, string[] | undefined>;

/** A test, or a step that failed or passed as a whole. */
export type Outcome = TestResult & { step: Step; isStep?: true };

export type TestRun = Run & { outcomes: Outcome[] };

const END_OF_STEP = /^@@sentry-step (\d+) (\d+)$/;
/** A command that we cannot look into may still end in pytest. */
const PYTEST_REPORT = 'export PYTEST_ADDOPTS="$PYTEST_ADDOPTS --junitxml=$SENTRY_OUT/junit-$step/pytest.xml"';
const COLLECT_JUNIT = `find . \\( -name node_modules -o -name .git \\) -prune -o -type f -name '*.xml' -newer "$SENTRY_OUT/began" -print |
{ n=0; while read -r file; do n=$((n + 1)); cp "$file" "$SENTRY_OUT/junit-$step/$n.xml"; done; }`;

/** A test's own name, as its source spells it, without its file and its suites. */
export const titleOf = (name: string) => name.split(/ > |::|[#./]/).at(-1) ?? name;

export function readCommand(text: string, read: Read, platform: NodeJS.Platform): TestCommand {
  const isPosix = platform !== "win32";
  const steps = isPosix ? stepsOf(text, read) : [];
  // Where no runner is in sight, nothing is gained by going round the package manager.
  const whole = [{ folder: ".", text, isLint: false }];
  return { text, read, isPosix, steps: steps.some(({ tests, isLint }) => tests || isLint) ? steps : whole };
}

export const everything = ({ steps }: TestCommand): Selection =>
  new Map(steps.map((step) => [step, undefined]));

/** These steps, and whatever comes before them and may build what they need. */
function withPreparation({ steps }: TestCommand, chosen: Selection): Selection {
  const last = steps.findLastIndex((step) => chosen.has(step));
  const needed = steps.slice(0, last + 1).filter((step) => chosen.has(step) || !(step.isLint || step.tests));
  return new Map(needed.map((step) => [step, chosen.get(step)]));
}

/** Every test, without the steps that only look at the code. */
export function allTests(command: TestCommand): Selection {
  const { steps } = command;
  const testing = steps.some(({ tests }) => tests)
    ? steps.filter(({ tests }) => tests)
    : steps.filter(({ isLint }) => !isLint);
  return withPreparation(
    command,
    new Map((testing.length > 0 ? testing : steps).map((step) => [step, undefined])),
  );
}

/** The tests in these files, whose paths are from the root. Undefined where no runner can pick any out. */
export function testsIn(command: TestCommand, files: readonly TestFile[]): Selection | undefined {
  const chosen = command.steps.flatMap((step): Array<[Step, string[]]> => {
    const { folder, tests } = step;
    const own = files
      .map(({ path, text }) => ({ path: posix.relative(`/${folder}`, `/${path}`), text }))
      .filter(({ path }) => !path.startsWith("../") && tests?.runner.runs.test(path));
    if (own.length === 0) return [];
    const read = (path: string) => command.read(posix.join(folder, path));
    return [[step, tests?.runner.select?.(own, read) ?? quoteAll(own.map(({ path }) => path))]];
  });
  return chosen.length > 0 ? withPreparation(command, new Map(chosen)) : undefined;
}

/** What runs these again, and as little else as their runners allow. */
export function rerunOf(command: TestCommand, outcomes: readonly Outcome[]): Selection {
  const chosen = [...new Set(outcomes.map(({ step }) => step))].map((step): [Step, string[] | undefined] => {
    const own = outcomes.filter((each) => each.step === step);
    const files = own.every(({ file }) => file) ? quoteAll(own.flatMap(({ file }) => file ?? [])) : [];
    const only = own.some(({ isStep }) => isStep) ? [] : (step.tests?.runner.again?.(own) ?? files);
    return [step, step.tests && only.length > 0 ? only : undefined];
  });
  return withPreparation(command, new Map(chosen));
}

/** The folders of programs that a package manager puts first for a script. */
function scriptVariables({ folder, script }: Step): string[] {
  const folders = [...(folder === "." ? [] : foldersOf(`${folder}/`)), "."]
    .reverse()
    .sort((a, b) => b.length - a.length);
  const programs = [...folders.map((each) => `${each}/node_modules/.bin`), `${folder}/vendor/bin`];
  const path = programs.map((each) => `"$top"/${shellQuote(each)}`).join(":");
  return script
    ? [`export PATH=${path}:"$PATH" npm_lifecycle_event=${shellQuote(script)} INIT_CWD="$PWD"`]
    : [];
}

/** Later steps run although one fails, so that a linter cannot keep the tests from running. */
export function scriptFor({ text, isPosix, read }: TestCommand, selection: Selection): string {
  if (!isPosix) return text;
  const lines = [...selection].flatMap(([step, only], nth) => {
    const { runner, call } = step.tests ?? {};
    const given = call && runner?.command(call, `"$SENTRY_OUT/report-${nth}"`, only).join(" ");
    // Only Yarn knows where its packages are when it keeps them without node_modules.
    const line =
      step.script && read(".pnp.cjs") ? `yarn exec ${shellQuote(given ?? step.text)}` : (given ?? step.text);
    const collects = runner ? runner.writesJUnit : !step.isLint && !line.startsWith("export ");
    return [
      `cd "$top"/${shellQuote(step.folder)} || exit`,
      ...scriptVariables(step),
      ...(collects ? [`step=${nth}; mkdir "$SENTRY_OUT/junit-$step"; : >"$SENTRY_OUT/began"`] : []),
      // What sets a variable has to run in this shell, and anything else may end its own.
      /^(export|source|\.) /.test(line)
        ? line
        : `(${collects && !runner ? `${PYTEST_REPORT}\n` : ""}${line}\n)`,
      `code=$?; [ "$failed" = 0 ] && failed=$code; printf '\\n@@sentry-step ${nth} %s\\n' $code`,
      ...(collects ? [COLLECT_JUNIT] : []),
    ];
  });
  return ["top=$PWD; failed=0", ...lines, "exit $failed"].join("\n");
}

function anyResults({ log, junit }: Traces): TestResult[] {
  return (
    [junit.flatMap(junitResults), tapResults(log), cargoResults(log), minitestResults(log)].find(
      ({ length }) => length > 0,
    ) ?? []
  );
}

function outcomesOf(run: Run, selection: Selection): Outcome[] {
  const parts = run.log.split(new RegExp(END_OF_STEP.source, "m"));
  const seen = new Map<string, number>();
  return [...selection.keys()].flatMap((step, nth): Outcome[] => {
    const [log, , code = nth * 3 + 1 === parts.length ? String(run.code) : undefined] = parts.slice(nth * 3);
    if (log === undefined || code === undefined) return [];
    // A copy's path differs from run to run.
    const here = `${posix.join(run.folder, step.folder)}/`;
    const local = (text: string) => text.replaceAll(`file://${here}`, "").replaceAll(here, "");
    const files = [...run.files].map(([name, bytes]) => ({ name, text: () => local(bytes.toString()) }));
    const traces = {
      log: local(log),
      report: files.find(({ name }) => name === `report-${nth}`)?.text() ?? "",
      junit: files.filter(({ name }) => name.startsWith(`junit-${nth}/`)).map(({ text }) => text()),
    };
    const runner = step.tests?.runner;
    const tests = (step.isLint ? [] : (runner?.results ?? anyResults)(traces)).map((test) => {
      // Titles repeat in real suites.
      const id = `${step.folder}\0${test.id}`;
      seen.set(id, (seen.get(id) ?? 0) + 1);
      return { ...test, id: `${id}\0${seen.get(id)}`, step };
    });
    const isExplained = code === "0" ? tests.length > 0 : tests.some(({ status }) => status === "failed");
    const failure = readable(traces.log, selection);
    const whole = {
      id: `${step.folder}\0${step.text}`,
      name: step.text,
      step,
      isStep: true as const,
      failure,
    };
    return isExplained ? tests : [...tests, { ...whole, status: code === "0" ? "passed" : "failed" }];
  });
}

function readable(text: string, selection: Selection): string {
  const translate = [...selection.keys()].map(({ tests }) => tests?.runner.readable).find(Boolean);
  const lines = text.replace(/\n?^@@sentry-step \d+ \d+$\n?/gm, "").split("\n");
  return (translate ? lines.flatMap((line) => translate(line) ?? []) : lines).join("\n");
}

export async function runTests(
  workspace: Workspace,
  change: Change,
  command: TestCommand,
  selection: Selection,
  options: RunOptions,
): Promise<TestRun> {
  const inputs = Object.assign({}, ...[...selection.keys()].map(({ tests }) => tests?.runner.inputs));
  const onOutput = (lines: string) => {
    const text = readable(lines, selection);
    if (text.trim()) options.onOutput?.(text);
  };
  const run = await workspace.run(change, scriptFor(command, selection), { ...options, inputs, onOutput });
  return { ...run, output: readable(run.output, selection), outcomes: outcomesOf(run, selection) };
}
