// Each way in which an attempt can end short of a delivery, with what to do next.

import type { Issue } from "../api/issues.ts";
import { CliError } from "../base/errors.ts";
import type { Result } from "../command/command.ts";
import type { Conflict } from "../patch/patch.ts";
import { describeFlaw } from "../proof/feedback.ts";
import type { Obstacle, Verdict } from "../proof/result.ts";
import { flagFor } from "../workspace/grants.ts";
import type { Capabilities, Proposal } from "./engine.ts";
import type { Job } from "./job.ts";
import { needsInput } from "./next-steps.ts";
import type { FixResult } from "./result.ts";

/** `obstacle` is there where the fix was refused for a reason that no revision could remove. */
export type AttemptResult = Result<FixResult> & { obstacle?: Obstacle };

/** A proposal as a result in which nothing has been done with it yet. */
export function describe(
  { issue, engine }: { issue: Issue; engine: Capabilities },
  proposal: Proposal,
): FixResult {
  return {
    issue: issue.shortId ?? issue.id,
    engine: engine.name,
    run_id: proposal.run?.run_id ?? null,
    sentry_run_id: proposal.run?.sentry_run_id ?? null,
    event_id: proposal.eventId ?? null,
    status: proposal.run?.status ?? "completed",
    outcome: "ready",
    reason: proposal.reason,
    artifacts: { root_cause: proposal.rootCause, solution: proposal.solution ?? null },
    patches: proposal.patches,
    applied: [],
    conflicts: [],
    other_repos: [],
    pr_urls: proposal.pullRequestUrls ?? [],
    branch: null,
    pr_link: null,
    question: proposal.question ?? null,
    verification: null,
    proof: null,
    commit: null,
    usage: proposal.usage ?? null,
  };
}

export function withoutPatches({ engine, again, org }: Job, data: FixResult): AttemptResult {
  if (data.question)
    return { data: { ...data, outcome: "needs_input" }, failure: needsInput(data.question, again) };
  const hint = engine.resumable
    ? `Guide it with \`${again} --instruction "…"\`, start afresh with --force, or try --engine local.`
    : 'Guide the model with --instruction "…", or choose another with --model.';
  const failure = new CliError(
    "no_fix",
    `No fix was produced. ${data.reason ?? ""}`.trim(),
    `${hint}\nIf it needs no fix, \`sentry issue archive ${org}/${data.issue}\`.`,
  );
  return { data: { ...data, outcome: "no_fix" }, failure };
}

export function conflicted(
  { engine, instruction }: Job,
  data: FixResult,
  conflicts: Conflict[],
): AttemptResult {
  const what = conflicts.length > 1 ? "parts of the fix do" : `the fix to ${conflicts[0]?.path} does`;
  const hints = [
    data.patches.every(({ repo_name }) => data.other_repos.includes(repo_name)) &&
      `If this is ${data.other_repos[0]}, add --repo ${data.other_repos[0]}.`,
    instruction && "If an earlier fix is still applied, run `sentry issue undo` first.",
    `You can still print the patch with --diff${engine.publishes ? ", open a pull request with --pr" : ""}, have it revised with --instruction, or ask for a new one with --force.`,
  ];
  return {
    data: { ...data, outcome: "conflict", conflicts },
    failure: new CliError(
      "conflict",
      `Nothing was written: ${what} not fit this checkout.`,
      hints.filter(Boolean).join("\n"),
    ),
  };
}

const OBSTACLE_HINTS = {
  cannot_run: "Check the command's spelling, and your PATH.",
  fails_anyway: "Mend the tests first, install their packages, or name the ones that matter with --verify.",
  needs_packages: "Read the fix with --diff. If you trust those packages, install them, and run this again.",
};

/** The next step where no revision of a fix could help. */
export function obstacleHint({ kind, remedy, isSparse }: Obstacle, usual = OBSTACLE_HINTS[kind]): string {
  if (remedy) return `It likely needs ${flagFor(remedy)}.`;
  return isSparse
    ? `The checkout is sparse: if the tests need more of it, run \`git sparse-checkout add\`. ${usual}`
    : usual;
}

export function verifyFailed({ attempts }: Job, data: FixResult, verdict: Verdict): AttemptResult {
  const isUnproved = data.proof !== null && data.proof.status !== "failed";
  const what = data.proof || verdict.obstacle ? describeFlaw(verdict) : `\`${verdict.command}\` fails`;
  const more = `${data.proof ? "--prove " : ""}--attempts ${attempts + 2}`;
  const hint = isUnproved
    ? `Ask for a test with ${more}, or take the fix unproved with --apply.`
    : `Send the failure back with ${more}, or guide the fix with --instruction.`;
  const message = `${isUnproved ? "The fix is not proved" : "The fix was refused"}, and nothing was written: ${what}.`;
  const { obstacle } = verdict;
  const failure = new CliError("verify_failed", message, obstacle ? obstacleHint(obstacle) : hint);
  return { data: { ...data, outcome: "verify_failed" }, failure, obstacle };
}
