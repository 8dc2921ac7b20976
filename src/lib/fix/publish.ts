// The last step of a fix: its commit, and its pull request.

import { interrupted, toCliError } from "../base/errors.ts";
import type { Plan } from "../patch/plan.ts";
import { commitFix } from "./commit.ts";
import type { Engine } from "./engine.ts";
import type { Fixing, Job } from "./job.ts";
import { withFlags, withResumeHint } from "./next-steps.ts";
import { openOwnPullRequest, withSavedPatch } from "./own-pull-request.ts";
import type { FixResult } from "./result.ts";
import { canChooseAgain } from "./review.ts";

/** The fix may be in the tree by now, so a failure here comes with the result and not in its place. */
export async function* publish(
  job: Job,
  engine: Engine,
  plan: Plan,
  data: FixResult,
  wantsPr: boolean,
): Fixing {
  const hint =
    data.outcome === "applied" && !job.flags.commit ? "Take it back with `sentry issue undo`." : undefined;
  const result = { data: { ...data }, hint };
  try {
    if (job.flags.commit) result.data.commit = await commitFix(job, plan, data);
    if (!wantsPr) return result;
    yield { type: "progress", step: "open_pr", message: "Opening a pull request" };
    if (!engine.openPullRequests)
      return { ...result, failure: await openOwnPullRequest(job, plan, result.data) };
    const { urls, failure } = await engine.openPullRequests();
    return { data: { ...result.data, pr_urls: urls }, hint, failure };
  } catch (error) {
    const { context, flags } = job;
    // Ctrl+C reaches a commit hook too, whose failure is then not the cause.
    const cause = context.signal.aborted ? interrupted() : error;
    if (engine.openPullRequests) {
      const resume = withFlags(job.again, { commit: flags.commit, message: flags.message, pr: wantsPr });
      return { ...result, failure: toCliError(withResumeHint(cause, resume)) };
    }
    const isNowhere = data.outcome === "ready" && !result.data.branch && plan.changes.length > 0;
    const isAtRisk = isNowhere && !canChooseAgain(job);
    return { ...result, failure: isAtRisk ? await withSavedPatch(job, plan, cause) : toCliError(cause) };
  }
}
