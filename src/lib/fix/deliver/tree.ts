// Into the user's working tree, which is written once and at the end, and with `--commit` onto their branch.

import { join } from "node:path";
import { CliError } from "../../base/errors.ts";
import { listBranches } from "../../git/branches.ts";
import { assertCanCommit, type Head, moveHead, readHead, stageFrom, statesOf } from "../../git/commit.ts";
import { commitOf } from "../../git/history.ts";
import { unstoppable } from "../../git/run.ts";
import { applyPlan } from "../../patch/apply.ts";
import type { Conflict } from "../../patch/patch.ts";
import type { Change, Plan } from "../../patch/plan.ts";
import { sameBytes } from "../../patch/text.ts";
import { readEntry } from "../../patch/tree.ts";
import { uncommittedAmong } from "../../patch/uncommitted.ts";
import { withLock } from "../../state/lock.ts";
import type { Proposal } from "../engine.ts";
import { fit } from "../fit.ts";
import type { Deliverable, Delivery, Job } from "../job.ts";
import { recordName } from "../record.ts";
import type { FixResult } from "../result.ts";

const WOULD_BE_TAKEN = "it holds other uncommitted edits, which --commit would take along";

/** The fix in the working tree as it is now. For a commit, a file with other edits is a conflict. */
export async function planFor(job: Job, proposal: Proposal, { commits }: { commits: boolean }) {
  const fitted = await fit(job, proposal);
  const { plan } = fitted;
  const edited =
    commits && plan.conflicts.length === 0 ? await uncommittedAmong(job.context, job.checkout, plan) : [];
  plan.conflicts.push(...edited.map((path) => ({ path, reason: WOULD_BE_TAKEN })));
  return fitted;
}

function refuse(result: FixResult, conflicts: Conflict[]): never {
  result.conflicts = conflicts;
  const message = `Nothing was written: ${conflicts.map(({ path }) => path).join(", ")} changed while the fix was being tested.`;
  throw new CliError(
    "conflict",
    message,
    "Your edits are as you left them. The same command picks the fix up again.",
  );
}

export async function writePlan(job: Job, plan: Plan, result: FixResult): Promise<void> {
  const { context, checkout, org, issue, records } = job;
  if (plan.conflicts.length > 0) refuse(result, plan.conflicts);
  await applyPlan(context, checkout, plan, { org, id: issue.id, shortId: issue.shortId ?? issue.id });
  result.applied = plan.changes.map(({ path }) => path);
  result.outcome = plan.changes.length > 0 ? "applied" : "already_applied";
  if (plan.changes.length > 0) records.update(recordName(issue), () => ({}), { step: "applied" });
}

const headOf = ({ context, checkout }: Job): Promise<Head> =>
  checkout.isGit
    ? readHead(context, checkout.root)
    : Promise.resolve({ branch: undefined, commit: undefined });

/** `began` is where the user stood when the command began. */
export function toWorkingTree(job: Job, began: Head): Delivery {
  return {
    base: async () => ({ commit: (await headOf(job)).commit, withEdits: true }),
    async deliver({ proposal, workspace, files, isTested }, result) {
      const [head, { plan }] = await Promise.all([headOf(job), planFor(job, proposal, { commits: false })]);
      if (head.branch !== began.branch)
        throw new CliError(
          "conflict",
          `Nothing was written: the checkout is no longer on ${began.branch ?? "the same commit"}.`,
          "Run the command again where the fix should go.",
        );
      const isAsTested = ({ path, after }: Change) =>
        files.some((file) => file.path === path && sameBytes(file.after, after));
      const hasMoved = head.commit !== workspace.commit || !plan.changes.every(isAsTested);
      if (isTested && hasMoved && plan.conflicts.length === 0) return "moved";
      await writePlan(job, plan, result);
      return undefined;
    },
  };
}

/** What hooks have changed goes into the working tree too, where that takes no edit of the user's away. */
async function withHookEdits(
  { context, checkout }: Job,
  plan: Plan,
  { files, byHooks }: Deliverable,
): Promise<Plan> {
  const ours = new Set(plan.patches.map(({ path }) => path));
  const { states, unwatched } = await statesOf(
    context,
    checkout,
    byHooks.filter((path) => !ours.has(path)),
  );
  const changes = plan.changes.filter(({ path }) => !byHooks.includes(path));
  const conflicts = [...plan.conflicts];
  for (const { path, after } of files.filter((file) => byHooks.includes(file.path))) {
    const entry = readEntry(checkout.root, path, context.platform);
    if ("reason" in entry) conflicts.push({ path, reason: entry.reason });
    else if (sameBytes(entry.bytes, after)) continue;
    else if (states.has(path) || unwatched.has(path))
      conflicts.push({ path, reason: "a hook changes it, and it holds uncommitted edits" });
    else changes.push({ path, before: entry.bytes, after, mode: entry.mode });
  }
  return { ...plan, changes, conflicts };
}

/** Onto the branch where the command began, wherever the user has gone since. */
export function toCurrentBranch(job: Job, began: Head, message: string | undefined): Delivery {
  const { context, checkout, issue, records } = job;
  const { root } = checkout;
  const { branch } = began;
  const left = (why: string) =>
    new CliError("conflict", `Nothing was committed: ${why}.`, "The same command picks the fix up again.");

  async function tip(): Promise<string | undefined> {
    const commit = await commitOf(context, root, branch ? `refs/heads/${branch}` : "HEAD");
    if (!commit && began.commit) throw left(`${branch} is gone`);
    return commit;
  }

  async function write(fix: Deliverable, result: FixResult): Promise<void> {
    const { plan } = await planFor(job, fix.proposal, { commits: true });
    await writePlan(job, await withHookEdits(job, plan, fix), result);
  }

  async function commitTo(fix: Deliverable, result: FixResult): Promise<"moved" | undefined> {
    const { commit, workspace, files } = fix;
    // A rebase leaves its branch, and could not return to one that has moved.
    await assertCanCommit(context, checkout);
    const isHere = (await headOf(job)).branch === branch;
    if (!isHere && !branch) throw left("the checkout has gone from the commit at which the command began");
    if ((await tip()) !== workspace.commit) return "moved";
    if (isHere) await write(fix, result);
    else if (
      (await listBranches(context, root, branch as string)).some(
        ({ name, isCheckedOut }) => name === branch && isCheckedOut,
      )
    )
      throw left(`${branch} is now checked out in another worktree`);
    if (!commit) {
      result.outcome = "already_applied";
      return undefined;
    }

    // From here on it is quicker and safer to finish than to stop.
    const host = unstoppable(context);
    const now = await readHead(host, root);
    if (isHere !== (now.branch === branch) || (isHere && now.commit !== workspace.commit))
      throw left("the checkout moved while the fix was being written");
    const paths = files.map(({ path }) => path);
    // The index goes first. Were it left behind, the user's next commit would take the fix back.
    if (isHere) await stageFrom(host, root, commit.id, paths);
    await moveHead(host, root, { branch, commit: workspace.commit }, commit.id);
    Object.assign(result, { commit: commit.id }, !isHere && { outcome: "applied", branch });
    records.update(recordName(issue), () => ({}), { step: "committed", note: commit.id });
    return undefined;
  }

  return {
    commit: { branch: branch ?? "main", message, isUnread: false },
    base: async () => ({ commit: await tip(), withEdits: false }),
    withoutCommit: async (fix, result) => (await headOf(job)).branch === branch && write(fix, result),
    // Of two fixes that end together, the second must see the first one's commit before it writes anything.
    deliver: (fix, result) => withLock(join(records.folder, "commit"), context, () => commitTo(fix, result)),
  };
}
