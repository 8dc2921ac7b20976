// What has become of an issue's earlier fixes, and so whether it needs another. Nothing is paid for twice.

import pLimit from "p-limit";
import { hasCode } from "../../../../lib/base/errors.ts";
import { branchFor } from "../../../../lib/fix/commit-message.ts";
import { branchOf, recordOfBranch } from "../../../../lib/fix/deliver/branch.ts";
import type { WaitingFix } from "../../../../lib/fix/deliver/waiting.ts";
import { fitToBase } from "../../../../lib/fix/fit.ts";
import { earlierFixes } from "../../../../lib/fix/history.ts";
import { committedResult, lastStep, recordName, rejectionOf } from "../../../../lib/fix/record.ts";
import { OUR_BRANCHES, ourBranches } from "../../../../lib/forge/destination.ts";
import { findRequest, type PullRequest } from "../../../../lib/forge/requests.ts";
import { type Branch, isAncestor } from "../../../../lib/git/branches.ts";
import { commitOf } from "../../../../lib/git/history.ts";
import type { FoundIssue } from "../search/search.ts";
import { readLinks } from "../track/links.ts";
import { type MergedFix, mergedFixes } from "../track/merged-fixes.ts";
import type { Row } from "./result.ts";
import { FINAL_OUTCOMES, skipped } from "./rows.ts";
import type { Sweep } from "./sweep.ts";

const AT_ONCE = 4;
/** How long git keeps a commit that no branch has. */
const DELETED_COMMITS_STAY = 14 * 86_400_000;

/** An issue that is to be worked on. */
export type Task = {
  issue: FoundIssue;
  branch: string;
  /** The branches of its earlier fixes, which count for nothing now. */
  spent: readonly string[];
  notes: string[];
  /** When the fix that did not hold was merged. */
  regressedAfter?: number;
  wasRejected?: boolean;
  /** Its fix is on record, but was committed in another clone. */
  isElsewhere?: boolean;
  /** It answers the reviews and checks of an open request. */
  revision?: { fix: WaitingFix; instruction: string; inputs: string };
};

export type Settled = { issue: FoundIssue; row: Row };

/** Those on the remote count only for a sweep that publishes. */
export async function knownBranches({ context, checkout, destination }: Sweep): Promise<Branch[]> {
  const branches = await ourBranches(context, checkout.root, destination?.remote ?? "origin");
  return branches.filter(({ isRemote }) => !isRemote || destination);
}

function branchRow({ policy, records }: Sweep, issue: FoundIssue, { name, commit, isRemote }: Branch): Row {
  const url = records.read(recordOfBranch(name)).branch?.url;
  const reason = `It has a branch already${isRemote ? ", on the remote" : ""}.`;
  return { ...skipped(policy, issue, reason), branch: name, commit, pr_urls: url ? [url] : [] };
}

/** The row of a task that this sweep's flags have been tried on, or that another sweep has just finished. */
export function settledRow(
  sweep: Sweep,
  branches: readonly Branch[],
  { issue, spent, revision }: Task,
): Row | undefined {
  const { flags, policy, records, hashes } = sweep;
  const branch =
    !revision &&
    branchOf(
      sweep,
      branches.filter(({ name }) => !spent.includes(name)),
      issue,
    );
  if (branch) return branchRow(sweep, issue, branch);
  const wanted = revision?.inputs ?? hashes.inputs;
  const { result, hadObstacle } =
    records.read(recordName(issue)).attempts.findLast(({ inputs }) => inputs === wanted) ?? {};
  if (flags.retry || hadObstacle || !FINAL_OUTCOMES.includes(result?.outcome ?? "")) return undefined;
  const error = result?.error
    ? { ...result.error, hint: "This is from an earlier sweep; --retry asks again." }
    : null;
  return { ...skipped(policy, issue, null), ...result, usage: null, error } as Row;
}

type Request = PullRequest & { branch: string };

/** A request that cannot be looked up must not stop a sweep, which may still be able to push. */
async function requestFrom(
  { context, checkout, destination }: Sweep,
  branch: string,
): Promise<Request | undefined> {
  try {
    const request = destination && (await findRequest(context, checkout.root, destination, branch));
    return request && { ...request, branch };
  } catch (error) {
    if (!hasCode(error, "api_error")) throw error;
    context.log.warn(`It is not known whether a request for ${branch} was closed. ${error.message}`);
    return undefined;
  }
}

/** The first name for the issue's branch that was never used, and the request from the name before it. */
async function nextBranch(sweep: Sweep, branches: readonly Branch[], issue: FoundIssue) {
  let latest: Request | undefined;
  for (let number = 1; ; number += 1) {
    const branch = branchFor(issue, number);
    const request = await requestFrom(sweep, branch);
    if (!request && !branches.some(({ name }) => name === branch)) return { branch, latest };
    latest = request;
  }
}

/** A branch of ours that is gone was rejected by hand, unless the base has its change. */
async function fateOfLostBranch(sweep: Sweep, branches: readonly Branch[], issue: FoundIssue) {
  const record = sweep.records.read(recordName(issue));
  const { branch, patches, commit } = committedResult(record) ?? {};
  const isOpen = ["committed", "pushed", undefined].includes(lastStep(record)?.step);
  if (
    !isOpen ||
    !patches ||
    !branch?.startsWith(`${OUR_BRANCHES}/`) ||
    branches.some(({ name }) => name === branch)
  )
    return undefined;
  const fitter = { ...sweep, engine: { readsCheckout: true } };
  const { isInBase, conflicts } = await fitToBase(
    fitter,
    { patches },
    { commit: sweep.base, withEdits: false },
  );
  if (isInBase && conflicts.length === 0) return "merged";
  // A CI job's cached record may tell of a branch that it could not push, and that this clone never had.
  const isOld = sweep.context.now() - Date.parse(lastStep(record)?.at ?? "") > DELETED_COMMITS_STAY;
  const wasHere =
    sweep.records.wasBranched(recordName(issue)) ||
    record.branch?.pushed ||
    isOld ||
    (await commitOf(sweep.context, sweep.checkout.root, commit ?? ""));
  return wasHere ? "deleted" : "elsewhere";
}

/** What has become of the issue's latest fix since `merged`, the last one that a commit of the default branch names. */
async function latestFate(sweep: Sweep, branches: readonly Branch[], issue: FoundIssue, merged?: MergedFix) {
  const { context, checkout, records } = sweep;
  const isLater = async (commit: string) =>
    !merged || (await isAncestor(context, checkout.root, merged.commit, commit));
  const { branch, latest } = await nextBranch(sweep, branches, issue);
  // A deleted branch's commits are not here to ask, but a numbered one can only have followed another fix.
  const isNew =
    latest &&
    (!merged ||
      (latest.state !== "merged" && (latest.branch !== branchFor(issue) || (await isLater(latest.head)))));
  const request = isNew ? latest : undefined;
  const record = records.read(recordName(issue));
  const { step, at = "" } = lastStep(record) ?? {};
  // Git's times are in whole seconds.
  const isOnRecord = !merged || Date.parse(at) > Date.parse(merged.date) + 1000;
  const lost = isOnRecord ? await fateOfLostBranch(sweep, branches, issue) : undefined;
  const isTaken = lost === "merged" || request?.state === "merged" || (isOnRecord && step === "accepted");
  const stated =
    (isOnRecord && rejectionOf(record)) || (request?.state === "closed" && "Its pull request was closed.");
  const byDeletion = !stated && lost === "deleted";
  const rejection = stated || (byDeletion ? "Its branch was deleted." : undefined);

  const spent: string[] = [];
  for (const { name, parent, isRemote } of branches) {
    const isTurnedDown = rejection && (isRemote || (request?.state === "closed" && name === request.branch));
    if (isTaken || isTurnedDown || !(await isLater(parent))) spent.push(name);
  }
  return { branch, request, rejection, byDeletion, spent, isTaken, at, isElsewhere: lost === "elsewhere" };
}

async function standingOf(
  sweep: Sweep,
  branches: readonly Branch[],
  issue: FoundIssue,
  merged?: MergedFix,
): Promise<Task | Settled> {
  const { context, records, flags, policy } = sweep;
  const name = recordName(issue);
  const skip = (reason: string, more: Partial<Row> = {}) => ({
    issue,
    row: { ...skipped(policy, issue, reason), ...more },
  });
  if (merged && !merged.hasRegressed && !merged.isReverted)
    return skip("Its fix is merged.", { commit: merged.commit });

  const fate = await latestFate(sweep, branches, issue, merged);
  const { branch, request, rejection, byDeletion, spent, isTaken, at, isElsewhere } = fate;
  const pr_urls = request ? [request.url] : [];
  // With no commit that names the issue, only Sentry can tell that its error has come back.
  const isReopened = isTaken && !merged && issue.substatus === "regressed";
  if (isTaken && !isReopened) return skip("Its fix is merged.", { pr_urls });
  const current = branches.filter(
    (each) => !spent.includes(each.name) && (!each.isRemote || sweep.destination),
  );
  const own = branchOf(sweep, current, issue);
  if (own)
    return {
      issue,
      row: { ...branchRow(sweep, issue, own), ...(request?.branch === own.name && { pr_urls }) },
    };

  if (rejection && !rejectionOf(records.read(name)) && !flags.dryRun)
    records.update(name, () => ({}), { step: "rejected", note: rejection, byDeletion });
  if (rejection && !flags.retry) return skip(`Its fix was rejected: ${rejection}`, { pr_urls });
  if (merged?.isReverted && !flags.retry) return skip("Its fix was reverted.", { commit: merged.commit });
  const { request: linked } = await readLinks(context.api, issue.org, issue);
  if (linked?.state === "open" && linked.url !== request?.url)
    return skip("A pull request for it is open.", { pr_urls: linked.url ? [linked.url] : [] });

  const notes = earlierFixes(merged, records.read(name));
  const regressedAfter = merged || isReopened ? Date.parse(merged?.date ?? at) || context.now() : undefined;
  const task = {
    issue,
    branch,
    spent,
    notes,
    regressedAfter,
    isElsewhere,
    wasRejected: rejection !== undefined,
  };
  const row = settledRow(sweep, [], task);
  return row ? { issue, row } : task;
}

/** Those that have regressed come first. */
export async function standingsOf(
  sweep: Sweep,
  issues: readonly FoundIssue[],
): Promise<Array<Task | Settled>> {
  const { context, checkout, destination } = sweep;
  const branches = await ourBranches(context, checkout.root, destination?.remote ?? "origin");
  const byOrg = [...new Set(issues.map(({ org }) => org))].map(async (org) => {
    const own = issues.filter((issue) => issue.org === org);
    return [...(await mergedFixes(context, { org, checkout, issues: own }))];
  });
  const merged = new Map((await Promise.all(byOrg)).flat());
  const all = await pLimit(AT_ONCE).map(issues, (issue) =>
    standingOf(sweep, branches, issue, merged.get(issue.id)),
  );
  const rank = (each: Task | Settled) =>
    Number(!("row" in each) && (each.regressedAfter !== undefined || each.issue.substatus === "regressed"));
  return all.toSorted((a, b) => rank(b) - rank(a));
}
