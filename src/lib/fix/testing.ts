// Running a project's tests on a change that has been fitted: before anything is spent, for a verdict, and for an engine.

import { existsSync, realpathSync } from "node:fs";
import { CliError } from "../base/errors.ts";
import { consume, feedOf } from "../base/feed.ts";
import { relativePath } from "../base/folders.ts";
import { failureExcerpt } from "../proof/excerpt.ts";
import { counterExample } from "../proof/failing-tests.ts";
import { prove } from "../proof/prove.ts";
import type { TestEvent, Verdict } from "../proof/result.ts";
import type { IssueError } from "../proof/same-error.ts";
import type { Subject } from "../proof/session.ts";
import { splitFix } from "../proof/split.ts";
import { findTestCommands, findTypeCheck, projectTestCommands } from "../proof/test-command.ts";
import { checkBase, verify } from "../proof/verify.ts";
import type { TreeReader } from "../workspace/reader.ts";
import type { Capabilities, Proposal, Trials } from "./engine.ts";
import { fitToBase } from "./fit.ts";
import type { Base, Challenger, Job, Prepared, Project, Tests } from "./job.ts";
import { obstacleHint } from "./outcomes.ts";
import type { AttemptEvent } from "./result.ts";

type Emit = (event: TestEvent) => void;

const SHOWN_OUTPUT = 1500;

/** The project's own commands, for a change whose files are not known yet or belong to no package. */
function usualCommands({ context, checkout }: Project, tree: TreeReader): string[] {
  // The user may have switched to a branch that lacks the folder.
  const here = existsSync(context.cwd) ? relativePath(checkout.root, realpathSync(context.cwd)) : "";
  return projectTestCommands(tree, here);
}

export function commandsFor(
  project: Project,
  tree: TreeReader,
  { command }: Tests,
  paths: readonly string[],
): string[] {
  if (command) return [command];
  const own = paths.length > 0 ? findTestCommands(tree, paths) : [];
  const commands = own.length > 0 ? own : usualCommands(project, tree);
  if (commands.length > 0) return commands;
  throw new CliError(
    "usage",
    `A proof needs a command that runs the tests, and none was found in ${project.checkout.root}.`,
    'Name it: --verify "npm test".',
  );
}

/** Work in a workspace as a generator of its events. The workspace is set up first. */
export function inWorkspace<T>(
  { context, workspaces }: Project,
  change: Prepared,
  error: IssueError | undefined,
  work: (subject: Subject, tree: TreeReader) => Promise<T>,
): AsyncGenerator<TestEvent, T> {
  return feedOf(context.signal, async (emit: Emit, signal) => {
    const { workspace: shared, edits } = change;
    await workspaces.setUp(shared, edits, emit);
    // If the caller leaves the generator early, the running commands are stopped.
    const workspace: Prepared["workspace"] = {
      ...shared,
      async run(files, command, options) {
        const stop = AbortSignal.any([signal, ...(options?.stop ? [options.stop] : [])]);
        const run = await shared.run(files, command, { ...options, stop });
        signal.throwIfAborted();
        return run;
      },
    };
    const subject = {
      ...change,
      workspace,
      error,
      emit,
      memory: workspaces.memoryOf(shared),
      platform: context.platform,
    };
    return work(subject, await shared.reader(edits));
  });
}

async function untouched({ workspaces }: Project, { commit, withEdits }: Base): Promise<Prepared> {
  const workspace = await workspaces.at(commit);
  return { workspace, edits: withEdits ? await workspace.snapshot() : undefined, files: [] };
}

/** Sets the workspace up, and gives the command that is likely to be used. It throws what can be known before anything is spent. */
export async function* firstCommand(
  project: Project,
  base: Base,
  tests: Tests | undefined,
): AsyncGenerator<TestEvent, string | undefined> {
  const { workspaces } = project;
  if (tests?.command && !workspaces.needsSetup) return tests.command;
  return yield* inWorkspace(
    project,
    await untouched(project, base),
    undefined,
    async (_, tree) => tests && commandsFor(project, tree, tests, [])[0],
  );
}

/** Throws where the tests could not pass with a fix for any of these errors. A person is offered the grant that they seem to need. */
export async function* assertTestsRun(
  project: Project,
  base: Base,
  tests: Tests,
  errors: IssueError[],
): AsyncGenerator<TestEvent, void> {
  for (;;) {
    const trouble = yield* inWorkspace(project, await untouched(project, base), errors[0], (subject, tree) =>
      checkBase(
        subject,
        tree,
        { commands: commandsFor(project, tree, tests, []), proves: tests.proves },
        errors,
      ),
    );
    if (!trouble) return;
    const { command, output, obstacle } = trouble;
    if (await project.workspaces.offer(obstacle.remedy)) continue;
    const usual = 'If packages are missing, install them or add --setup "npm ci". Or choose another --base.';
    throw new CliError(
      "verify_failed",
      `\`${command}\` fails on ${base.commit?.slice(0, 9)} without any fix, and not with the error of an issue.\n${failureExcerpt(output, SHOWN_OUTPUT)}`,
      `Nothing was spent. ${obstacleHint(obstacle, usual)}`,
    );
  }
}

function judge(project: Project, subject: Subject, tree: TreeReader, tests: Tests): Promise<Verdict> {
  const paths = subject.files.map(({ path }) => path);
  const commands = commandsFor(project, tree, tests, paths);
  const [command = ""] = commands;
  if (tests.proves)
    return prove(subject, tree, {
      commands,
      check: tests.check ?? findTypeCheck(tree, paths),
      repeat: tests.repeat,
    });
  const { definers } = splitFix(subject.files, command, tree.read);
  if (definers.length > 0)
    project.context.log.warn(
      `The fix changes ${definers.join(", ")}, and with that what \`${command}\` does.`,
    );
  return verify(subject, tree, command);
}

/** The command to offer a person for a proof. One that the fix redefines is no longer the project's own. */
export async function offeredCommand(
  job: Job,
  proposal: Proposal,
  base: Base,
  { command }: Tests,
): Promise<string | undefined> {
  const { workspace, edits, files } = await fitToBase(job, proposal, base);
  const tree = await workspace.reader(edits);
  const own =
    command ??
    findTestCommands(
      tree,
      files.map(({ path }) => path),
    )[0];
  return own && splitFix(files, own, tree.read).definers.length === 0 ? own : undefined;
}

export async function* testChange(
  project: Project,
  change: Prepared,
  tests: Tests,
  error: IssueError | undefined,
  otherErrors?: IssueError[],
): AsyncGenerator<TestEvent, Verdict> {
  for (;;) {
    const verdict = yield* inWorkspace(project, change, error, (subject, tree) =>
      judge(project, { ...subject, otherErrors }, tree, tests),
    );
    if (!(await project.workspaces.offer(verdict.obstacle?.remedy))) return verdict;
  }
}

/** A proved change is refused only if a test that the challenger wrote raises the issue's error when we run it. */
export async function* challenge(
  project: Project,
  challenger: Challenger,
  change: Prepared,
  verdict: Verdict,
  error: IssueError,
): AsyncGenerator<AttemptEvent, Verdict> {
  if (verdict.flaw || !verdict.proof) return verdict;
  const tests = yield* challenger.write(change);
  if (tests.length === 0) return verdict;
  const found = yield* inWorkspace(project, change, error, (subject, tree) =>
    counterExample(subject, tree, verdict.command, tests),
  );
  return found
    ? { ...verdict, ...found, proof: { ...verdict.proof, status: "failed", cases: [], doubts: [] } }
    : verdict;
}

/** What an engine may try for itself. Its own commands get less than the tests do, and no run of its asks for a grant. */
export function trialsFor(
  job: Project & Pick<Job, "error"> & { engine: Capabilities },
  base: () => Promise<Base>,
  tests: Tests,
): Trials {
  async function tryOut<T>(
    patches: Parameters<Trials["prove"]>[0],
    work: (subject: Subject, tree: TreeReader) => Promise<T>,
  ): Promise<T> {
    const change = await fitToBase(job, { patches }, await base());
    const [conflict] = change.conflicts;
    if (conflict)
      throw new Error(
        `Your change to ${conflict.path} does not fit the tree that is tested: ${conflict.reason}.`,
      );
    return consume(inWorkspace(job, change, await job.error(), work), () => {});
  }
  return {
    run: (patches, command, timeout, stop) =>
      tryOut(patches, (subject) =>
        subject.workspace.run(subject, command, { restricted: true, timeout, stop }),
      ),
    prove: (patches) =>
      tryOut(patches, (subject, tree) => judge(job, subject, tree, { ...tests, proves: true })),
  };
}
