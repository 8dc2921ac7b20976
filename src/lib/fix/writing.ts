// Putting a job's changes into the working tree, and taking them out again.

import { applyPlan } from "../patch/apply.ts";
import type { Change, Plan } from "../patch/plan.ts";
import { undoFix } from "../patch/undo.ts";
import type { Job } from "./job.ts";

export function write(
  { context, checkout, org, issue }: Job,
  plan: Plan,
  options?: { unfinished: boolean },
): Promise<void> {
  return applyPlan(
    context,
    checkout,
    plan,
    { org, id: issue.id, shortId: issue.shortId ?? issue.id },
    options,
  );
}

/** Forced, as the command may have reformatted a patched file. */
export async function takeBack({ context, checkout, issue }: Job): Promise<void> {
  const { saved } = await undoFix(context, checkout, { issue: issue.id, force: true });
  for (const { path, copy } of saved)
    context.log.warn(`${path} changed while the command ran; that version is kept as ${copy}`);
}

/**
 * Does `work` with only a part of a plan in the tree. The record covers every file of the plan, whatever `work` does
 * to it, and stays unfinished, so that after `kill -9` the part is never taken for a fix.
 */
export async function withPart<T>(
  job: Job,
  plan: Plan,
  part: readonly Change[],
  work: () => Promise<T>,
): Promise<T> {
  const changes = plan.changes.map(
    (change) => part.find(({ path }) => path === change.path) ?? { ...change, after: change.before },
  );
  await write(job, { ...plan, changes }, { unfinished: true });
  try {
    return await work();
  } finally {
    await takeBack(job);
  }
}
