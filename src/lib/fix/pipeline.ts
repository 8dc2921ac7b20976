// engine → review → apply → prove or verify → commit → pull request, as one generator of events.

import { CliError, hasCode } from "../base/errors.ts";
import type { Result } from "../command/command.ts";
import type { Context } from "../command/context.ts";
import { assertHasIdentity } from "../git/branches.ts";
import { type Checkout, openCheckout } from "../git/checkout.ts";
import { assertCanCommit } from "../git/commit.ts";
import { findInterruptedFix, interruptedFixError } from "../patch/undo.ts";
import { resolveIssue } from "../resolve/issue.ts";
import type { Engine, Proposal } from "./engine.ts";
import { fit, printablePatch } from "./fit.ts";
import { asksToApply, checkFixFlags, type FixFlags } from "./flags.ts";
import type { Fixing, Job } from "./job.ts";
import { type Landing, land } from "./landing.ts";
import { commandFor, withFlags, withResumeHint } from "./next-steps.ts";
import { conflicted, describe, ready, verifyFailed, withoutPatches } from "./outcomes.ts";
import { checkOwnPullRequest } from "./own-pull-request.ts";
import { testRequestFor } from "./proof-words.ts";
import type { Baselines } from "./proving.ts";
import { publish } from "./publish.ts";
import type { FixEvent, FixResult } from "./result.ts";
import { canChooseAgain, decide } from "./review.ts";
import { projectTestCommand } from "./test-command.ts";

async function checkCheckout(context: Context, flags: FixFlags, checkout: Checkout): Promise<void> {
  if (flags.commit) {
    await assertCanCommit(context, checkout);
    await assertHasIdentity(context, checkout.root);
  }
  const unfinished = await findInterruptedFix(context, checkout);
  if (unfinished) throw interruptedFixError(unfinished.issue);

  // Seer's patches go only to the repository that they name, and a run costs money.
  if (flags.engine !== "seer" || checkout.repoNames.length > 0 || flags.diff || flags.pr) return;
  const doubt = `${checkout.root} has no git remote, so a fix from Seer cannot be applied here without --repo.`;
  if (!context.ui.canAsk) return void (asksToApply(flags) && context.log.warn(doubt));
  if (!(await context.ui.confirm(`${doubt} Go on?`, false)))
    throw new CliError("failure", "Cancelled. Nothing was spent.", "Run it in the project's checkout.");
}

/** Feedback that the server refuses, or that the user takes back, leaves the user at the prompt, with the fix that they had. */
async function* revise(
  { context, flags }: Job,
  engine: Engine,
  feedback: string,
): AsyncGenerator<FixEvent, Proposal | undefined> {
  // Seer's run can be picked up again, but a local fix ends with this process.
  const isOnlyHere = flags.engine === "local";
  try {
    const revised = yield* engine.propose(feedback);
    if (!isOnlyHere || revised.patches.length > 0) return revised;
    context.log.warn(`The fix stays as it was. ${revised.reason}`);
    return undefined;
  } catch (error) {
    const isProvider = hasCode(error, "api_error", "network", "rate_limited", "timeout", "configuration");
    if (!(error instanceof CliError)) throw error;
    if (!(isOnlyHere && isProvider) && !hasCode(error, "invalid_value", "would_publish")) throw error;
    context.log.warn(`${error.message} ${error.hint ?? ""}`);
    return undefined;
  }
}

/** Seer's engine asks for the test itself: to it, an instruction means that a finished run is to be revised. */
async function firstInstruction({ context, flags, checkout }: Job): Promise<string | undefined> {
  if (!flags.prove) return flags.instruction;
  const command = flags.verify ?? (await projectTestCommand(context, checkout));
  if (flags.engine === "seer") return flags.instruction;
  return [flags.instruction, testRequestFor(command)].filter(Boolean).join("\n\n");
}

/** A local fix that reached no branch ends with this process, so a person gets to choose again. */
function wouldBeLost(job: Job, { data, failure }: Result<FixResult>): boolean {
  return job.flags.engine === "local" && canChooseAgain(job) && failure !== undefined && data.branch === null;
}

async function* converse(job: Job, engine: Engine): Fixing {
  const { context } = job;
  let proposal = yield* engine.propose(await firstInstruction(job));
  let tested: Pick<FixResult, "verification" | "proof"> = { verification: null, proof: null };
  const baselines: Baselines = new Map();

  for (;;) {
    const { patches } = proposal;
    if (patches.length === 0) return withoutPatches(job, { ...describe(job, proposal), ...tested });
    yield { type: "patch", patches };

    const shown = await fit(job, patches, proposal.baseCommits);
    const decision = await decide(job, shown.plan);
    if (decision.feedback) {
      proposal = (yield* revise(job, engine, decision.feedback)) ?? proposal;
      continue;
    }
    // The user may have saved a file while the prompt was waiting.
    const { plan, otherRepos } =
      context.ui.canAsk && decision.apply ? await fit(job, patches, proposal.baseCommits) : shown;
    const isThere = plan.changes.length === 0 && plan.conflicts.length === 0;
    const data: FixResult = {
      ...describe(job, proposal),
      outcome: isThere ? "already_applied" : "ready",
      conflicts: plan.conflicts,
      other_repos: otherRepos,
      ...tested,
    };
    if (decision.diff) return { data, raw: printablePatch(shown, patches) };
    if (!decision.apply && !decision.pr) return ready(job, data);
    if (!decision.apply) {
      const published = yield* publish(job, engine, plan, data, true);
      if (!wouldBeLost(job, published)) return published;
      context.log.warn(`${published.failure?.message} ${published.failure?.hint ?? ""}`);
      continue;
    }
    if (plan.conflicts.length > 0) return conflicted(job, data);

    const number: number = (tested.verification?.attempts ?? 0) + 1;
    const landing: Landing = yield* land(job, { plan, number, baselines });
    tested = { verification: landing.verification, proof: landing.proof ?? null };
    if (!landing.accepted) {
      const rejected = verifyFailed(
        job,
        { ...data, ...tested, reason: landing.reason ?? null },
        landing.obstacle,
      );
      if (!landing.feedback) return rejected;
      try {
        proposal = yield* engine.propose(landing.feedback);
        continue;
      } catch (error) {
        // A retry that is refused must not cost the result of the last try.
        if (!(error instanceof CliError) || hasCode(error, "interrupted", "timeout")) throw error;
        return { ...rejected, failure: error };
      }
    }
    const applied = plan.changes.map(({ path }) => path);
    const landed: FixResult = {
      ...data,
      outcome: isThere ? "already_applied" : "applied",
      applied,
      ...tested,
    };
    return yield* publish(job, engine, plan, landed, decision.pr === true);
  }
}

/** The pipeline for an issue and a checkout that are settled. It asks only where `context.ui` can, and disposes of the engine. */
export async function* runJob(job: Job, engine: Engine): Fixing {
  try {
    return yield* converse(job, engine);
  } catch (error) {
    throw job.flags.engine === "seer" ? withResumeHint(error, job.resume) : error;
  } finally {
    await engine.dispose();
  }
}

/** The whole of `issue fix`. The terminal, `--json`, `--stream` and the library all consume these events. */
export async function* fixIssue(
  context: Context,
  flags: FixFlags,
  reference: string,
  createEngine: (job: Job) => Promise<Engine>,
): Fixing {
  checkFixFlags(flags);
  const [target, checkout] = await Promise.all([
    resolveIssue(context, reference),
    openCheckout(context, flags.repo),
  ]);
  await checkCheckout(context, flags, checkout);
  const { repo, apply, verify, prove, commit, message, pr, diff, instruction } = flags;
  const again = withFlags(commandFor("fix", reference, target), { repo });
  const attempts = flags.attempts > 1 && String(flags.attempts);
  const resume = withFlags(again, { apply, verify, prove, attempts, commit, message, pr, diff, instruction });
  const job = { ...target, context, flags, checkout, again, resume };
  if (flags.pr && flags.engine === "local") await checkOwnPullRequest(job);
  return yield* runJob(job, await createEngine(job));
}
