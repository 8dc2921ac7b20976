// The whole of `issue fix`. The terminal, `--json`, `--stream` and the library all consume these events.

import { CliError } from "../../../../lib/base/errors.ts";
import type { Context } from "../../../../lib/command/context.ts";
import {
  type AttemptEvents,
  attempt,
  type DeliveryPlan,
  type Reviewer,
} from "../../../../lib/fix/attempt.ts";
import {
  openEnginesPullRequests,
  publishedBase,
  toOwnPullRequest,
} from "../../../../lib/fix/deliver/pull-request.ts";
import { planFor, toCurrentBranch, toWorkingTree, writePlan } from "../../../../lib/fix/deliver/tree.ts";
import type { Author, Proposal } from "../../../../lib/fix/engine.ts";
import { fit, printablePatch } from "../../../../lib/fix/fit.ts";
import type { Delivery, Job, Tests } from "../../../../lib/fix/job.ts";
import { commandFor, needsInput, withFlags, withResumeHint } from "../../../../lib/fix/next-steps.ts";
import { type AttemptResult, conflicted } from "../../../../lib/fix/outcomes.ts";
import { type FixRecord, isSettled, recordName } from "../../../../lib/fix/record.ts";
import type { FixResult } from "../../../../lib/fix/result.ts";
import { loadFixSettings } from "../../../../lib/fix/settings.ts";
import { firstCommand, offeredCommand, trialsFor } from "../../../../lib/fix/testing.ts";
import { type Checkout, openCheckout } from "../../../../lib/git/checkout.ts";
import { assertCanCommit, type Head, identityOf, readHead } from "../../../../lib/git/commit.ts";
import { findInterruptedFix, interruptedFixError } from "../../../../lib/patch/undo.ts";
import { resolveIssue } from "../../../../lib/resolve/issue.ts";
import { COMMIT_HOOKS, findHooks, PUSH_HOOKS } from "../../../../lib/workspace/hooks.ts";
import { checkFixFlags, type FixFlags } from "./flags.ts";
import { showHeading } from "./heading.ts";
import { createJob, modelNameFor, openProject, type Policy, requestOf, toPolicy } from "./policy.ts";
import { askAfterRefusal, askWhatNow } from "./prompts.ts";

/** What the flags ask for. With none of it, a person is asked. */
type Actions = {
  apply: boolean;
  commit: boolean;
  pr: boolean;
  diff: boolean;
  message: string | undefined;
  isAsked: boolean;
};

async function checkCheckout(
  context: Context,
  checkout: Checkout,
  { engine }: Policy,
  actions: Actions,
): Promise<void> {
  if (actions.commit) {
    await assertCanCommit(context, checkout);
    await identityOf(context, checkout.root);
  }
  const unfinished = await findInterruptedFix(context, checkout);
  if (unfinished) throw interruptedFixError(unfinished.issue);

  // Seer's patches go only to the repository that they name, and a run costs money.
  if (engine.readsCheckout || checkout.repoNames.length > 0 || actions.diff || actions.pr) return;
  const doubt = `${checkout.root} has no git remote, so a fix from Seer cannot be applied here without --repo.`;
  if (!context.ui.canAsk) return void (actions.apply && context.log.warn(doubt));
  if (!(await context.ui.confirm(`${doubt} Go on?`, false)))
    throw new CliError("failure", "Cancelled. Nothing was spent.", "Run it in the project's checkout.");
}

/** The fix on record that answers this request. One that the tests refused is of use only where they now have no say. */
function keptFix(record: FixRecord, policy: Policy): Proposal | undefined {
  const requests = [requestOf(policy), requestOf(policy, true), undefined];
  const last = record.attempts.findLast(({ proposal }) => proposal);
  const isRefused =
    last?.result?.outcome === "verify_failed" && !last.hadObstacle && policy.tests !== undefined;
  const hasUse = last?.proposal?.patches.length || last?.proposal?.question;
  return hasUse &&
    last.engine === policy.engine.name &&
    requests.includes(last.request) &&
    !isSettled(record) &&
    !isRefused
    ? last.proposal
    : undefined;
}

function ready({ again }: Job, data: FixResult): AttemptResult {
  if (data.outcome === "already_applied") return { data };
  const next =
    data.conflicts.length > 0
      ? `Print the patch with \`${again} --diff\`, or open a pull request with --pr.`
      : `Apply it with \`${again} --apply\`.`;
  return { data, hint: `Nothing was written. ${next}` };
}

function createReviewer(
  job: Job,
  policy: Policy,
  actions: Actions,
  began: Head,
  ownRequest: Delivery | undefined,
): Reviewer {
  const { context } = job;
  const { ui } = context;

  const enginesRequest = (proposal: Proposal, author: () => Promise<Author>): Delivery => ({
    base: async () => ({ commit: await publishedBase(job, proposal), withEdits: !job.checkout.isGit }),
    deliver: async (_, result) => openEnginesPullRequests(job, await author(), result),
  });

  async function offerProof(proposal: Proposal): Promise<Tests | undefined> {
    const command = await offeredCommand(
      job,
      proposal,
      { commit: began.commit, withEdits: true },
      policy.offeredTests,
    );
    const wanted =
      command !== undefined &&
      (await ui.confirm(`Run ${command} to check it, without the fix and with it?`, true));
    ui.gap();
    return wanted ? policy.offeredTests : undefined;
  }

  return {
    isPerson: actions.isAsked,
    async choose(proposal, result, author) {
      const shown = await planFor(job, proposal, { commits: actions.commit });
      const { plan } = shown;
      const decision = actions.isAsked ? await askWhatNow(job, plan) : { ...actions, feedback: undefined };
      if (decision.feedback) return { feedback: decision.feedback };
      const isThere = plan.changes.length === 0 && plan.conflicts.length === 0;
      const seen: FixResult = {
        ...result,
        outcome: isThere ? "already_applied" : "ready",
        conflicts: plan.conflicts,
        other_repos: shown.otherRepos,
      };
      if (decision.diff) return { ending: { data: seen, raw: printablePatch(shown, proposal.patches) } };
      if (!decision.apply && !decision.pr) return { ending: ready(job, seen) };
      if (decision.apply && plan.conflicts.length > 0)
        return { ending: conflicted(job, seen, plan.conflicts) };

      Object.assign(result, decision.apply ? { other_repos: seen.other_repos } : seen);
      const tests = actions.isAsked && decision.apply ? await offerProof(proposal) : policy.tests;
      const deliveryPlan: DeliveryPlan = { deliveries: [], tests };
      if (actions.commit) deliveryPlan.deliveries.push(toCurrentBranch(job, began, actions.message));
      else if (decision.apply && tests) deliveryPlan.deliveries.push(toWorkingTree(job, began));
      // With nothing to test, no workspace is needed.
      else if (decision.apply)
        deliveryPlan.before = async () =>
          writePlan(job, (await planFor(job, proposal, { commits: false })).plan, result);
      if (!decision.pr) return deliveryPlan;
      if (job.engine.publishes && !tests)
        deliveryPlan.after = async () => openEnginesPullRequests(job, await author(), result);
      else
        deliveryPlan.deliveries.push(
          job.engine.publishes
            ? enginesRequest(proposal, author)
            : (ownRequest ?? (await toOwnPullRequest(job))),
        );
      return deliveryPlan;
    },
    afterRefusal: actions.isAsked ? (verdict, tests) => askAfterRefusal(context, verdict, tests) : undefined,
    afterFailure(error) {
      const asksAgain = actions.isAsked && !context.signal.aborted && !job.engine.resumable;
      if (asksAgain) context.log.warn(`${error.message} ${error.hint ?? ""}`);
      return asksAgain;
    },
  };
}

const withMoreHint = ({ code, message, hint }: CliError, more: string | undefined) =>
  new CliError(code, message, [hint, more].filter(Boolean).join("\n") || undefined);

async function* fixWith(job: Job, policy: Policy, actions: Actions, began: Head): AttemptEvents {
  const { context, checkout, workspaces, engine } = job;
  const { tests } = policy;
  const ownRequest = actions.pr && !engine.publishes ? await toOwnPullRequest(job) : undefined;
  const hookNames = [
    ...(actions.commit || ownRequest ? COMMIT_HOOKS : []),
    ...(ownRequest ? PUSH_HOOKS : []),
  ];
  const runsCode =
    tests !== undefined ||
    (hookNames.length > 0 && (await findHooks(context, checkout.root, hookNames)) !== undefined);
  if (runsCode) await workspaces.assertCanRun();
  if (policy.challenge) await modelNameFor(context, policy.model);

  const first = actions.commit
    ? toCurrentBranch(job, began, undefined)
    : (ownRequest ?? toWorkingTree(job, began));
  const testCommand = runsCode ? yield* firstCommand(job, await first.base(), tests) : undefined;
  const mayTry =
    engine.readsCheckout && (tests !== undefined || actions.isAsked) && (await workspaces.isConfined());
  const trials = mayTry ? trialsFor(job, first.base, tests ?? policy.offeredTests) : undefined;
  const assignment = { testCommand: tests?.proves ? testCommand : undefined, trials };
  const ending = yield* attempt(job, assignment, createReviewer(job, policy, actions, began, ownRequest));
  const { data, failure } = ending;
  if (data.outcome !== "verify_failed" || !failure) return ending;
  const { alreadyApplied } = (await fit(job, data)).plan;
  const undo = "It is in your working tree from earlier, and `sentry issue undo` takes it back.";
  return alreadyApplied.length > 0 ? { ...ending, failure: withMoreHint(failure, undo) } : ending;
}

/** What to do next where a part of the work was done, or the wait was cut short. */
function withNextStep(
  { engine, again }: Job,
  actions: Actions,
  resume: string,
  ending: AttemptResult,
): AttemptResult {
  const { data, failure } = ending;
  if (actions.diff && data.patches.length === 0) return { ...ending, raw: "" };
  if (!failure)
    return data.outcome === "applied" && !actions.commit
      ? {
          ...ending,
          hint: `Commit it with the line "Fixes ${data.issue}", or take it back with \`sentry issue undo\`.`,
        }
      : ending;
  if (data.question) return { ...ending, failure: needsInput(data.question, resume) };
  if (failure.code === data.outcome || failure.code === "conflict") return ending;
  if (engine.resumable && ["interrupted", "timeout"].includes(failure.code))
    return { ...ending, failure: withResumeHint(failure, resume) as CliError };
  const where =
    data.outcome === "ready" && !data.branch
      ? `The fix is on record: \`${again} --apply\` writes it here.`
      : actions.commit && !data.commit
        ? "The fix is in the working tree. Commit it yourself, or run `sentry issue undo`."
        : undefined;
  return { ...ending, failure: withMoreHint(failure, where) };
}

export async function* fixIssue(context: Context, flags: FixFlags, reference: string): AttemptEvents {
  checkFixFlags(flags);
  const checkout = await openCheckout(context, flags.repo);
  const began = checkout.isGit
    ? await readHead(context, checkout.root)
    : { branch: undefined, commit: undefined };
  const settings = await loadFixSettings(
    context,
    checkout,
    flags.commit || flags.pr ? began.commit : undefined,
  );
  const policy = toPolicy(flags, settings);
  const { commit, pr, diff, message, force, answer, stream } = flags;
  const apply = flags.apply || commit || policy.tests !== undefined;
  const actions = { apply, commit, pr, diff, message, isAsked: context.ui.canAsk && !apply && !pr && !diff };
  const project = openProject(context, checkout, flags, settings);
  const target = await resolveIssue(context, reference);
  await checkCheckout(context, checkout, policy, actions);

  const record = project.records.read(recordName(target.issue));
  const { repo, engine, model, verify, prove, challenge, check, allow, unconfined, setup, instruction } =
    flags;
  const again = withFlags(commandFor("fix", reference, target), {
    engine: engine === "local" && engine,
    model,
    repo,
  });
  const attempts = flags.attempts > 1 && String(flags.attempts);
  const resume = withFlags(again, {
    apply: flags.apply,
    verify,
    prove,
    challenge,
    check,
    allow,
    unconfined,
    setup,
    attempts,
    commit,
    message,
    pr,
    diff,
    instruction,
  });
  const job = createJob(project, target, policy, {
    again,
    kept: policy.engine.resumable || force ? undefined : keptFix(record, policy),
    hashes: { request: requestOf(policy) },
    answers: { answer, stream },
    seer: { force, pr },
  });
  if (!stream) showHeading(context, target.issue);
  try {
    return withNextStep(job, actions, resume, yield* fixWith(job, policy, actions, began));
  } catch (error) {
    throw policy.engine.resumable ? withResumeHint(error, resume) : error;
  } finally {
    await project.workspaces.dispose();
  }
}
