// The last step of a fix: its commit, and its pull request.

import { CliError, interrupted, toCliError } from "../base/errors.ts";
import { findDestination, OUR_BRANCHES } from "../forge/destination.ts";
import { assertHasIdentity, listBranches, setBranch } from "../git/branches.ts";
import { commitFiles, hasUncommitted } from "../git/commit.ts";
import { addWorktree, removeAbandonedWorktrees } from "../git/worktree.ts";
import { type Plan, pathsOf, planPatches } from "../patch/plan.ts";
import { branchFor, closingName, commitMessage } from "./commit-message.ts";
import type { Engine } from "./engine.ts";
import type { Fixing, Job } from "./job.ts";
import { withFlags, withResumeHint } from "./next-steps.ts";
import { personalValues, withoutValues } from "./personal.ts";
import { approveCiChanges, publishBranch } from "./pull-request.ts";
import type { FixResult } from "./result.ts";
import { withoutTokens } from "./tokenless.ts";
import { write } from "./writing.ts";

const TESTED_ELSEWHERE = "The command ran in the author's working tree, which may differ from this branch.";

/** The commit's id, or null where the fix is committed already. */
async function commitFix(job: Job, plan: Plan, { proof }: FixResult): Promise<string | null> {
  const { context, flags, checkout, issue, hookEnv = context.env } = job;
  const paths = pathsOf(plan);
  if (plan.changes.length === 0 && !(await hasUncommitted(context, checkout, paths))) return null;
  const closes = closingName(issue);
  const fix = {
    title: withoutValues(issue.title, job.personal ?? []),
    closes,
    paths,
    proof,
    own: flags.message,
  };
  const message = await commitMessage(context, checkout.root, fix);
  return commitFiles({ ...context, env: hookEnv }, checkout, paths, message);
}

/** Where a pull request of our own would go. It throws for whatever can be known before the fix is paid for. */
export async function checkOwnPullRequest({ context, checkout, issue }: Job) {
  const { root, isGit } = checkout;
  if (context.frontEnd === "mcp")
    throw new CliError(
      "usage",
      "Over MCP only Seer opens pull requests: ours need a commit, which runs hooks.",
    );
  if (!isGit) {
    const message = `Cannot open a pull request: ${root} is not a git repository, or git is not installed.`;
    throw new CliError("configuration", message, "Use --apply instead of --pr.");
  }
  await assertHasIdentity(context, root);
  const destination = await findDestination(context, root);
  const branches = await listBranches(context, root, OUR_BRANCHES, destination.remote);
  const taken = branches.findLast(({ name }) => name === branchFor(issue));
  if (!taken) return destination;
  throw new CliError(
    "conflict",
    `There is a branch ${taken.name} ${taken.isRemote ? `on ${destination.remote}` : "here"} already, which is never overwritten.`,
    "Open its pull request, or delete it to have the issue fixed anew.",
  );
}

/** Commits the fix alone on top of `base`, in a worktree: the user's other commits and edits stay out of it. */
async function commitApart(job: Job, base: string, data: FixResult): Promise<string> {
  const { context, issue } = job;
  await removeAbandonedWorktrees(context, job.checkout.root);
  const { checkout, remove } = await addWorktree(context, job.checkout, base);
  try {
    const plan = await planPatches(context, checkout, data.patches);
    if (plan.conflicts.length > 0 || plan.changes.length === 0) {
      const reasons = plan.conflicts.map(({ path, reason }) => `${path}: ${reason}`);
      throw new CliError(
        "conflict",
        [
          "Nothing was pushed: the fix does not fit the remote's default branch, or is in it already.",
          ...reasons,
        ].join("\n"),
        "Where it builds on work of yours, use --commit, and push the two together.",
      );
    }
    await write({ ...job, checkout }, plan);
    await commitFix({ ...job, checkout, hookEnv: withoutTokens(context).env }, plan, data);
    await setBranch(context, checkout.root, branchFor(issue), "HEAD");
    return branchFor(issue);
  } finally {
    await remove();
  }
}

/** Fills in `data` step by step, so that it names the branch also where a later step fails. */
async function openOwnPullRequest(job: Job, data: FixResult): Promise<CliError | undefined> {
  const { context, checkout } = job;
  const destination = await checkOwnPullRequest(job);
  const personal = await personalValues(context.api, job, data);
  data.branch = await commitApart({ ...job, personal: personal.values }, destination.base, data);
  const [branch] = await listBranches(context, checkout.root, data.branch);
  if (!branch) throw new CliError("failure", `${data.branch} was deleted before it could be pushed.`);
  await approveCiChanges(context, checkout.root, destination, branch);
  const caveat = data.verification ? TESTED_ELSEWHERE : undefined;
  const { url, link, failure } = await publishBranch(
    context,
    checkout.root,
    destination,
    branch,
    [{ issue: job.issue, result: data, personal }],
    caveat,
  );
  Object.assign(data, { pr_urls: url ? [url] : [], pr_link: link ?? null });
  return failure;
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
    if (!wantsPr) return result;
    yield { type: "progress", step: "open_pr", message: "Opening a pull request" };
    if (!engine.openPullRequests) return { ...result, failure: await openOwnPullRequest(job, result.data) };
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
