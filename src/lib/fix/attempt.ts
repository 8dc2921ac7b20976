// engine → review → proof → delivery, for one issue. `issue fix`, `sweep` and `review` all come through here.

import { sumUsage } from "../agent/usage.ts";
import { CliError, hasCode, interrupted, toCliError } from "../base/errors.ts";
import { redact } from "../event/redact.ts";
import { feedbackFor } from "../proof/feedback.ts";
import type { Verdict } from "../proof/result.ts";
import type { Assignment, Author, Proposal } from "./engine.ts";
import { rejectionOfSame } from "./history.ts";
import type { Deliverable, Delivery, Job, Tests } from "./job.ts";
import { type AttemptResult, conflicted, describe, verifyFailed, withoutPatches } from "./outcomes.ts";
import { type Candidate, prepare } from "./prepare.ts";
import { type Attempt, recordName } from "./record.ts";
import type { AttemptEvent, FixResult } from "./result.ts";

export type AttemptEvents<T = AttemptResult> = AsyncGenerator<AttemptEvent, T>;

/** Where a fix is to go, in this order, and what it has to pass first. */
export type DeliveryPlan = {
  deliveries: Delivery[];
  tests: Tests | undefined;
  /** Steps that neither test nor commit, and so need no workspace. */
  before?(): Promise<void>;
  after?(): Promise<void>;
};

/** Whoever decides about a fix: a person at a prompt, or the flags. */
export type Reviewer = {
  isPerson?: boolean;
  choose(
    proposal: Proposal,
    result: FixResult,
    author: () => Promise<Author>,
  ): Promise<DeliveryPlan | { feedback: string } | { ending: AttemptResult }>;
  /** Without it, a refused fix is sent back while attempts remain. */
  afterRefusal?(verdict: Verdict, tests: Tests): Promise<"retry" | "keep" | "drop" | Tests>;
  /** Whether to choose again after a delivery has failed with nothing delivered. */
  afterFailure?(error: CliError): boolean;
};

/** How often a fix is proved again because the user's tree has changed under it. */
const MAX_MOVES = 2;

/** Wraps the engine so that it starts only when needed, and each proposal is recorded as soon as it exists. */
function recorded(job: Job, assignment: Assignment) {
  const { context, engine, records, org, issue, hashes } = job;
  let author: Promise<Author> | undefined;
  const start = () => (author ??= engine.start({ ...assignment, earlier: job.kept }));
  const file = (attempt: Attempt, isNew: boolean, step?: "proposed") =>
    records.update(
      recordName(issue),
      ({ attempts }) => ({
        issue: { org, id: issue.id, title: issue.title },
        attempts: isNew
          ? [...attempts, attempt]
          : [...attempts.slice(0, -1), { ...attempts.at(-1), ...attempt }],
      }),
      step && { step },
    );
  const started = () => author?.catch(() => undefined);

  return {
    start,
    async *propose(instruction: string | undefined): AttemptEvents<Proposal> {
      const proposal = yield* (await start()).propose(instruction && redact(context, instruction, "typed"));
      file(
        { engine: engine.name, ...hashes, proposal: { ...proposal, usage: undefined } },
        true,
        proposal.patches.length > 0 ? "proposed" : undefined,
      );
      return proposal;
    },
    /** Records the result, unless the attempt broke off for a reason that says nothing about the fix. */
    conclude({ data, failure, obstacle }: AttemptResult): void {
      if (failure && failure.code !== data.outcome && !data.commit) return;
      file(
        {
          ...hashes,
          hadObstacle: obstacle !== undefined,
          result: { ...data, usage: null, error: failure?.toJSON() ?? null },
        },
        false,
      );
    },
    usage: async () => sumUsage([(await started())?.usage?.(), job.challenger?.usage()]),
    dispose: async () => (await started())?.dispose(),
  };
}

type Source = ReturnType<typeof recorded>;

/** Feedback that the server refuses, or that the user takes back, leaves the user at the prompt with the fix that they had. */
async function* revise(
  { context, engine }: Job,
  source: Source,
  feedback: string,
): AttemptEvents<Proposal | undefined> {
  try {
    const revised = yield* source.propose(feedback);
    if (engine.resumable || revised.patches.length > 0) return revised;
    context.log.warn(`The fix stays as it was. ${revised.reason}`);
  } catch (error) {
    const isProvider = hasCode(error, "api_error", "network", "rate_limited", "timeout", "configuration");
    if (!(error instanceof CliError)) throw error;
    if (!(isProvider && !engine.resumable) && !hasCode(error, "invalid_value", "would_publish")) throw error;
    context.log.warn(`${error.message} ${error.hint ?? ""}`);
  }
  return undefined;
}

/** Tests the fix for every destination first, so that it reaches none of them unless it passes for all. */
async function* carryOut(
  job: Job,
  candidate: Candidate,
  { deliveries, tests, before, after }: DeliveryPlan,
): AttemptEvents<AttemptResult | { refused: Verdict }> {
  const { result } = candidate;
  const ready: Deliverable[] = [];
  let next = 0;
  try {
    const bases = await Promise.all(deliveries.map((each) => each.base()));
    // When a fix goes to a branch and to the working tree, it is tested once, for the branch.
    const testsFor = (nth: number) =>
      bases[nth]?.withEdits && nth < deliveries.length - 1 ? undefined : tests;
    await before?.();
    for (let moves = 0; next < deliveries.length; ) {
      for (const [nth, delivery] of deliveries.entries()) {
        if (ready[nth]) continue;
        const prepared = yield* prepare(job, candidate, delivery, testsFor(nth));
        if ("conflicts" in prepared) return conflicted(job, result, prepared.conflicts);
        if ("refused" in prepared) return prepared;
        if (prepared.hookFailure) {
          await delivery.withoutCommit?.(prepared.fix, result);
          throw prepared.hookFailure;
        }
        ready[nth] = prepared.fix;
      }
      if ((await deliveries[next]?.deliver(ready[next] as Deliverable, result)) !== "moved") next += 1;
      else if (++moves <= MAX_MOVES) delete ready[next];
      else
        throw new CliError(
          "conflict",
          "Nothing was written: the checkout kept changing while the fix was tested.",
          "Run the command again.",
        );
    }
    await after?.();
    return { data: result };
  } catch (error) {
    const failure = job.context.signal.aborted ? interrupted() : toCliError(error);
    // A part may have been delivered, so the failure comes with the result and not in its place.
    const isDelivered = result.outcome !== "ready" || result.branch !== null;
    if (!isDelivered && hasCode(failure, "interrupted")) throw failure;
    return {
      data:
        result.conflicts.length > 0 && !isDelivered && hasCode(failure, "conflict")
          ? { ...result, outcome: "conflict" }
          : result,
      failure,
    };
  }
}

/** Tests and delivers a change taken from existing branches. No engine is asked, and no attempt is recorded. */
export async function* deliverGiven(job: Job, proposal: Proposal, deliveryPlan: DeliveryPlan): AttemptEvents {
  const result = describe(job, proposal);
  const here = { ...job, engine: { ...job.engine, readsCheckout: true } };
  const outcome = yield* carryOut(here, { proposal, result, number: 1, verdicts: new Map() }, deliveryPlan);
  return "refused" in outcome ? verifyFailed(job, result, outcome.refused) : outcome;
}

async function* converse(job: Job, source: Source, reviewer: Reviewer): AttemptEvents {
  const kept = job.kept?.patches.length && !job.revises ? job.kept : undefined;
  if (kept) yield { type: "progress", step: "code_changes", message: "Picking up the fix that is on record" };
  let proposal = kept ?? (yield* source.propose(job.instruction));
  let tested: Pick<FixResult, "verification" | "proof"> = { verification: null, proof: null };

  for (let number = 1; ; ) {
    const result = describe(job, proposal);
    if (proposal.patches.length === 0) return withoutPatches(job, { ...result, ...tested });
    yield { type: "patch", patches: proposal.patches };
    const choice = await reviewer.choose(proposal, result, source.start).catch((error: unknown) => {
      if (
        error instanceof CliError &&
        hasCode(error, "conflict", "configuration", "network") &&
        reviewer.afterFailure?.(error)
      )
        return undefined;
      throw error;
    });
    if (!choice) continue;
    if ("ending" in choice) return choice.ending;
    if ("feedback" in choice) {
      proposal = (yield* revise(job, source, choice.feedback)) ?? proposal;
      continue;
    }

    const rejection =
      !reviewer.isPerson && rejectionOfSame(job.records.read(recordName(job.issue)), proposal.patches);
    if (rejection)
      return withoutPatches(job, { ...result, reason: `The same change was rejected: ${rejection}` });

    const candidate: Candidate = { proposal, result, number, verdicts: new Map() };
    let outcome = yield* carryOut(job, candidate, choice);
    let next: Awaited<ReturnType<NonNullable<Reviewer["afterRefusal"]>>> = "drop";
    while ("refused" in outcome) {
      const { refused } = outcome;
      next =
        (await reviewer.afterRefusal?.(refused, choice.tests as Tests)) ??
        (!refused.obstacle && number < job.attempts ? "retry" : "drop");
      if (next === "drop" || next === "retry") break;
      if (next === "keep") candidate.isKeptAnyway = true;
      else choice.tests = next;
      outcome = yield* carryOut(job, candidate, choice);
    }
    if (!("refused" in outcome)) {
      const isUntouched = result.outcome === "ready" && !result.branch;
      if (outcome.failure && isUntouched && reviewer.afterFailure?.(outcome.failure)) continue;
      return outcome;
    }

    const ending = verifyFailed(job, result, outcome.refused);
    if (next === "drop") return ending;
    tested = { verification: result.verification, proof: result.proof };
    number += 1;
    try {
      proposal = yield* source.propose(feedbackFor(outcome.refused, job.engine.feedbackLimit));
    } catch (error) {
      // A retry that is refused must not cost the result of the last try.
      if (!(error instanceof CliError) || hasCode(error, "interrupted", "timeout")) throw error;
      return { ...ending, failure: error };
    }
  }
}

/** `spent` is called with the engine's usage, even if the attempt throws. */
export async function* attempt(
  job: Job,
  assignment: Assignment,
  reviewer: Reviewer,
  spent?: (usage: FixResult["usage"]) => void,
): AttemptEvents {
  const source = recorded(job, assignment);
  try {
    const ending = yield* converse(job, source, reviewer);
    source.conclude(ending);
    return { ...ending, data: { ...ending.data, usage: await source.usage() } };
  } finally {
    spent?.(await source.usage());
    await source.dispose();
  }
}
