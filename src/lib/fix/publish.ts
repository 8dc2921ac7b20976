// The last step of a fix: its commit, and its pull request.

import { interrupted, toCliError } from "../base/errors.ts";
import { commitFiles, hasUncommitted } from "../git/commit.ts";
import type { Plan } from "../patch/plan.ts";
import { commitMessage } from "./commit-message.ts";
import type { Engine } from "./engine.ts";
import type { Fixing, Job } from "./job.ts";
import { withFlags, withResumeHint } from "./next-steps.ts";
import type { FixResult } from "./result.ts";

/** The commit's id, or null where the fix is committed already. */
async function commitFix(job: Job, plan: Plan, { proof }: FixResult): Promise<string | null> {
  const { context, flags, checkout, issue, hookEnv = context.env } = job;
  const paths = [...plan.changes.map(({ path }) => path), ...plan.alreadyApplied];
  if (plan.changes.length === 0 && !(await hasUncommitted(context, checkout, paths))) return null;
  const closes = issue.shortId ?? issue.permalink ?? issue.id;
  const fix = { title: issue.title, closes, paths, proof, own: flags.message };
  const message = await commitMessage(context, checkout.root, fix);
  return commitFiles({ ...context, env: hookEnv }, checkout, paths, message);
}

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
    if (!wantsPr || !engine.openPullRequests) return result;
    yield { type: "progress", step: "open_pr", message: "Opening a pull request" };
    const { urls, failure } = await engine.openPullRequests();
    return { data: { ...result.data, pr_urls: urls }, hint, failure };
  } catch (error) {
    const { signal } = job.context;
    const resume = withFlags(job.again, {
      commit: job.flags.commit,
      message: job.flags.message,
      pr: wantsPr,
    });
    // Ctrl+C reaches a commit hook too, whose failure is then not the cause.
    return { ...result, failure: toCliError(withResumeHint(signal.aborted ? interrupted() : error, resume)) };
  }
}
