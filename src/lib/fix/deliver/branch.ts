// Onto a branch of the fix's own, `sentry/<SHORT-ID>`. The user's working tree, index and branch stay as they are.

import { join } from "node:path";
import type { Issue } from "../../api/issues.ts";
import { CliError } from "../../base/errors.ts";
import { OUR_BRANCHES, ourBranches } from "../../forge/destination.ts";
import type { Branch } from "../../git/branches.ts";
import { createCommit, moveHead } from "../../git/commit.ts";
import { unstoppable } from "../../git/run.ts";
import { splitFix, textOf } from "../../proof/split.ts";
import { withLock } from "../../state/lock.ts";
import { branchFor, closingName, issueLinesIn, issuesNamedIn, withLine } from "../commit-message.ts";
import type { Deliverable, Delivery, Job, Project } from "../job.ts";
import { committedResult, type FixRecord, hashOf, recordName } from "../record.ts";
import type { FixResult } from "../result.ts";

/** A branch as it stands here and on the remote, with the commit that its fix starts from and its message. */
type Revised = { branch: Branch; local?: Branch; pushed?: Branch; base: string; message: string };

type Committed = NonNullable<Deliverable["commit"]>;

export const recordOfBranch = (name: string) => name.slice(OUR_BRANCHES.length + 1).replace(/\.\d+$/, "");

/** Runs `work` while no other command makes, changes or pushes one of these branches. */
export function withBranches<T>({ context, records }: Project, work: () => Promise<T>): Promise<T> {
  return withLock(
    join(records.folder, "branches"),
    { signal: context.signal, patience: Number.POSITIVE_INFINITY },
    work,
  );
}

/** The branch that has an issue's fix: its own, or one that it shares. */
export function branchOf(
  { records }: Project,
  branches: readonly Branch[],
  issue: Issue,
): Branch | undefined {
  const shared = committedResult(records.read(recordName(issue)))?.branch;
  return (
    branches.find(({ name }) => recordOfBranch(name) === recordName(issue) || name === shared) ??
    branches.find(({ message }) => issuesNamedIn(message).includes(closingName(issue)))
  );
}

/** Whether a local branch still holds just what was put there. */
export function isAsMade({ records }: Project, { name, isRemote, parent, tree }: Branch): boolean {
  const { branch } = records.read(recordOfBranch(name));
  return !isRemote && branch?.parent === parent && branch.tree === tree;
}

/** The branches on this base that can take another commit in place of theirs: nobody is on one, and nobody else has it. */
export async function openBranches(project: Project, remote: string, base: string): Promise<Branch[]> {
  const branches = await ourBranches(project.context, project.checkout.root, remote);
  const isPushed = ({ name }: Branch) =>
    project.records.read(recordOfBranch(name)).branch?.pushed ||
    branches.some((other) => other.isRemote && other.name === name);
  return branches.filter(
    (branch) =>
      branch.parent === base && !branch.isCheckedOut && isAsMade(project, branch) && !isPushed(branch),
  );
}

/** A shared commit keeps the first issue's message, unless only the joining issue had its own error reproduced. */
function sharedMessage({ records }: Project, twin: Branch, own: string, { proof }: FixResult): string {
  const leads =
    proof?.same_error && !committedResult(records.read(recordOfBranch(twin.name)))?.proof?.same_error;
  const [first, second] = leads ? [own, twin.message] : [twin.message, own];
  return issueLinesIn(second).reduce(withLine, first);
}

/** A hash of a change without its tests. */
function fixHash({ files }: Deliverable, { verification }: FixResult): string {
  const { fix } = splitFix(files, verification?.command ?? "", () => "");
  return hashOf(fix.map(({ path, after }) => [path, textOf(after)]).sort());
}

type Move = { name: string; from: string | undefined; to: string; branch: FixRecord["branch"] };

/** The record goes first, as a kill may come between the two. */
async function moveBranch(job: Job, { name, from, to, branch }: Move, result: FixResult): Promise<undefined> {
  const { context, checkout, records, issue } = job;
  const kept = { branch: name, commit: to };
  records.update(recordName(issue), ({ attempts }) => ({
    attempts: [
      ...attempts.slice(0, -1),
      { ...attempts.at(-1), ...job.hashes, result: { ...result, ...kept } },
    ],
  }));
  if (branch) records.update(recordOfBranch(name), () => ({ branch }));
  await moveHead(unstoppable(context), checkout.root, { branch: name, commit: from }, to);
  Object.assign(result, kept);
  records.markBranched(recordName(issue));
  records.update(recordName(issue), () => ({}), { step: "committed", note: name });
}

/** `base` is a commit. Issues whose fixes are the same share one branch, where `shares` says so. */
export function toOwnBranch(
  job: Job,
  base: string,
  { remote, shares, name = branchFor(job.issue) }: { remote: string; shares: boolean; name?: string },
): Delivery {
  const { context, checkout } = job;

  async function keep(fix: Deliverable, { id, tree, message }: Committed, result: FixResult) {
    const twin = shares && (await openBranches(job, remote, base)).find((branch) => branch.tree === tree);
    const branch = { parent: base, tree, fix: fixHash(fix, result), pushed: false };
    if (!twin) return moveBranch(job, { name, from: undefined, to: id, branch }, result);
    const shared = { tree, parent: base, message: sharedMessage(job, twin, message, result) };
    const to = await createCommit(unstoppable(context), checkout.root, shared);
    return moveBranch(job, { name: twin.name, from: twin.commit, to, branch: undefined }, result);
  }

  return {
    commit: { branch: name, isUnread: true },
    base: async () => ({ commit: base, withEdits: false }),
    async deliver(fix, result) {
      const { commit } = fix;
      if (commit) await withBranches(job, () => keep(fix, commit, result));
      else if (result.outcome === "ready") result.outcome = "already_applied";
      return undefined;
    },
  };
}

/** A revision takes the place of a branch's commit. Once others may have that, it is a further commit. */
export function toSameBranch(job: Job, waiting: Revised, also: readonly string[] = []): Delivery {
  const { context, checkout, records, issue } = job;
  const { branch, local, pushed, base, message } = waiting;
  const { name } = branch;
  const known = records.read(recordOfBranch(name)).branch;
  const appends = pushed !== undefined || known?.pushed || !isAsMade(job, branch);
  const others = issueLinesIn(message).filter((line) => !line.endsWith(` ${closingName(issue)}`));

  return {
    commit: { branch: name, isUnread: true, also: [...others, ...also] },
    base: async () => ({ commit: base, withEdits: false }),
    async deliver(fix, result) {
      const { commit } = fix;
      if (!commit || commit.tree === branch.tree) {
        result.outcome = "no_fix";
        throw new CliError(
          "no_fix",
          `The revision leaves ${name} as it is.`,
          "Say more exactly what should change.",
        );
      }
      const parent = appends ? branch.commit : base;
      const to = appends ? await createCommit(context, checkout.root, { ...commit, parent }) : commit.id;
      const made = { ...known, parent, tree: commit.tree, fix: fixHash(fix, result) };
      return withBranches(job, () =>
        moveBranch(job, { name, from: local?.commit, to, branch: made }, result),
      );
    },
  };
}
