// `--verify` alone: one run with the change. It shows only that nothing tested broke.

import type { TreeReader } from "../workspace/reader.ts";
import type { Run } from "../workspace/run.ts";
import { readerWith } from "./own-tests.ts";
import type { Obstacle, Verdict } from "./result.ts";
import { type IssueError, showsError } from "./same-error.ts";
import { couldNotStart, openSession, type Subject, timeLimit, toObstacle } from "./session.ts";
import { everything, readCommand, runTests } from "./test-run.ts";

/** The command runs as it was typed, unless its runner would then wait for changes for ever. */
async function runAsTyped(
  subject: Subject,
  tree: TreeReader,
  text: string,
  message: string,
  stays: boolean,
): Promise<Run> {
  const { workspace, memory, emit } = subject;
  const command = readCommand(text, readerWith(tree, subject.files), subject.platform);
  const usual = memory.usualTimes.get(text);
  const options = {
    timeout: usual === undefined ? undefined : timeLimit(usual),
    onOutput: (lines: string) => emit({ type: "output", lines, stays }),
  };
  emit({ type: "progress", step: "verify", message });
  const run = command.steps.some(({ tests }) => tests?.watches)
    ? await runTests(workspace, subject, command, everything(command), options)
    : await workspace.run(subject, text, options);
  if (run.code === 0 && usual === undefined) memory.usualTimes.set(text, run.milliseconds);
  return run;
}

export type BaseTrouble = { command: string; output: string; obstacle: Obstacle };

/** Whether a command is sure to fail whatever the fix: on the untouched tree it fails, and with none of these errors. */
export async function checkBase(
  subject: Subject,
  tree: TreeReader,
  { commands, proves }: { commands: readonly string[]; proves: boolean },
  errors: IssueError[],
): Promise<BaseTrouble | undefined> {
  const untouched = { ...subject, files: subject.files.map((file) => ({ ...file, after: file.before })) };
  let first: BaseTrouble | undefined;
  for (const command of commands) {
    let run: Run;
    let obstacle: Obstacle | undefined;
    if (proves) {
      const session = openSession(untouched, readCommand(command, tree.read, subject.platform));
      const base = await session.onBase(everything(session.command));
      [run, obstacle] = [base, await session.obstacleIn(base, errors)];
    } else {
      run = await runAsTyped(untouched, tree, command, `Running ${command} on the untouched tree`, false);
      const canPass = run.code === 0 || errors.some((error) => showsError(run.log, error));
      obstacle = canPass ? undefined : await toObstacle(subject.workspace, run);
    }
    if (!obstacle) return undefined;
    first ??= { command, output: run.output, obstacle };
  }
  return first;
}

export async function verify(subject: Subject, tree: TreeReader, command: string): Promise<Verdict> {
  const run = await runAsTyped(subject, tree, command, `Running ${command}`, true);
  const passed = { command, output: run.output, proof: null };
  if (run.code === 0) return passed;
  // The fix's own code could print anything, so only a run without it may ask for a grant.
  const isSuspect = couldNotStart(run) || (await subject.workspace.remedyFor(run));
  const errors = subject.error ? [subject.error] : [];
  const trouble = isSuspect
    ? await checkBase(subject, tree, { commands: [command], proves: false }, errors)
    : undefined;
  return { ...passed, flaw: "fails", obstacle: trouble?.obstacle };
}
