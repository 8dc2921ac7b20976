// Carries one change out on many issues, and keeps track of each.

import { hasStatus, isOutage } from "../../../lib/api/api-error.ts";
import { inBatches } from "../../../lib/api/batches.ts";
import { findIssues, updateIssues } from "../../../lib/api/issue-batches.ts";
import { findIssue, type IssueChange, updateIssue } from "../../../lib/api/issues.ts";
import { MissingRoute } from "../../../lib/api/missing-route.ts";
import { CliError, hasCode, toCliError } from "../../../lib/base/errors.ts";
import type { Context } from "../../../lib/command/context.ts";
import { shortfall, shortfallError } from "../../../lib/resolve/issue-requests.ts";
import type { Outcome } from "./bulk-report.ts";
import { tookEffect } from "./read-back.ts";
import type { Selected } from "./selection.ts";

export type Batch = { org: string; change: IssueChange; issues: [Selected, ...Selected[]] };

/** What a good answer can still hold: that nothing was found, or that a part of the change was dropped. */
type Sent = { refusal?: CliError; dropped?: CliError };

/** An issue without an outcome was never sent. */
export type Progress = { outcomes: Map<Selected, Outcome>; failure?: CliError };

/** A release, a commit or an assignee is checked against a project, and the first two against only one. */
export function batchesOf(org: string, issues: readonly Selected[], change: IssueChange): Batch[] {
  const projectOf = ({ project }: Selected) => project?.id ?? "";
  const projects = [...new Set(issues.map(projectOf))].map((id) =>
    issues.filter((each) => projectOf(each) === id),
  );
  const groups = change.status === "resolved" && change.statusDetails ? projects : [projects.flat()];
  return groups.flatMap((group) => inBatches(group)).map((batch) => ({ org, change, issues: batch }));
}

/** `explain` words the server's refusal of the change. */
export async function changeInBatches(
  context: Context,
  batches: readonly Batch[],
  explain: (error: unknown) => unknown,
): Promise<Progress> {
  const { api } = context;
  const outcomes = new Map<Selected, Outcome>();
  const total = batches.reduce((sum, { issues }) => sum + issues.length, 0);
  let failure: CliError | undefined;
  let isChecked = false;

  function record(issues: readonly Selected[], outcome: Outcome["outcome"], error?: CliError): void {
    for (const issue of issues) outcomes.set(issue, { outcome, reason: error?.message ?? null });
  }

  /** Gives the issues that are not known to have changed. */
  async function readBack({ org, change, issues }: Batch, outage: CliError): Promise<Selected[]> {
    const ids = issues.map(({ id }) => id);
    const now = await findIssues(api, org, ids).catch(() => undefined);
    // Behind a gateway or a connection that gave up, Sentry may still be at work.
    const isOver = !hasStatus(outage, 502, 503, 504) && !hasCode(outage, "network", "timeout");
    return issues.filter((issue) => {
      const after = now?.get(issue.id);
      const took = after && tookEffect(change, issue, after);
      if (took) record([issue], "changed");
      else record([issue], took === false && isOver ? "unchanged" : "uncertain", outage);
      return !took;
    });
  }

  /** For a server that cannot change several at once. Such a one may also drop a part of the change. */
  async function sendSingly({ org, change, issues }: Batch): Promise<void> {
    for (const issue of issues) {
      context.signal.throwIfAborted();
      await attempt({ org, change, issues: [issue] }, async () => {
        const after = await updateIssue(api, org, issue.id, change, { uninterruptible: true });
        return { dropped: await shortfallError(context, { org, id: issue.id }, change, after) };
      });
    }
  }

  /** An answer that leaves a part of the change out may only be terse. One issue shows what the server does. */
  async function checkOne({ org, change, issues }: Batch): Promise<Sent> {
    const after = isChecked ? undefined : await findIssue(api, org, issues[0].id);
    if (!after) return {};
    isChecked = true;
    return { dropped: await shortfallError(context, { org, id: after.id }, change, after, issues.length) };
  }

  async function sendTogether({ org, change, issues }: Batch): Promise<Sent> {
    const answer = await updateIssues(api, org, issues, change);
    if (answer) return shortfall(change, answer) ? checkOne({ org, change, issues }) : {};
    return {
      refusal: new CliError(
        "not_found",
        "Sentry no longer has some of the issues.",
        "They may have been merged or deleted.",
      ),
    };
  }

  /** Throws what makes it pointless to go on. A refusal may hold for only one project, so the others are still tried. */
  async function attempt(
    batch: Batch,
    send: (batch: Batch) => Promise<Sent>,
    mayRepeat = true,
  ): Promise<void> {
    context.ui.status(`Changing issues: ${outcomes.size} of ${total}`);
    let sent: Sent;
    try {
      sent = await send(batch);
    } catch (error) {
      if (error instanceof MissingRoute && send === sendTogether) return sendSingly(batch);
      if (isOutage(error)) {
        const [first, ...others] = await readBack(batch, error);
        if (!first) return;
        if (!mayRepeat || context.signal.aborted) throw error;
        return attempt({ ...batch, issues: [first, ...others] }, send, false);
      }
      const refusal = toCliError(explain(error));
      // A repeat that is refused says nothing of the first try.
      if (mayRepeat) record(batch.issues, "unchanged", refusal);
      if (!hasStatus(error, 400, 403, 404)) throw refusal;
      failure ??= refusal;
      return;
    }
    const { refusal, dropped } = sent;
    const isChanged = !refusal && !(dropped && batch.change.assignedTo);
    record(batch.issues, isChanged ? "changed" : "unchanged", refusal ?? dropped);
    if (dropped) throw dropped;
    failure ??= refusal;
  }

  try {
    for (const batch of batches) {
      context.signal.throwIfAborted();
      await attempt(batch, sendTogether);
    }
  } catch (error) {
    failure = toCliError(error);
  }
  return { outcomes, failure };
}
