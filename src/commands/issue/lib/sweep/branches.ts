import { branchFor, closesIssue, closingLine, withLine } from "../../../../lib/fix/commit-message.ts";
import { ourBranches } from "../../../../lib/forge/destination.ts";
import { type Branch, messageOfHead, reword, setBranch, treeOf } from "../../../../lib/git/branches.ts";
import type { FoundIssue } from "../search.ts";
import type { Row } from "./result.ts";
import type { Sweep } from "./sweep.ts";

export function knownBranches({ context, checkout, destination }: Sweep): Promise<Branch[]> {
  return ourBranches(context, checkout.root, destination?.remote ?? "origin");
}

/** The branch that has an issue's fix: its own, or one that it shares. */
export function branchOf(sweep: Sweep, branches: readonly Branch[], issue: FoundIssue): Branch | undefined {
  const own = branchFor(issue);
  const names = [own, sweep.notes.read(own).row?.branch];
  const counted = branches.filter(({ isRemote }) => !isRemote || sweep.destination);
  return (
    counted.find(({ name }) => names.includes(name)) ??
    counted.find(({ message }) => closesIssue(message, issue))
  );
}

/** Whether a local branch still holds just what a sweep put there. */
export function isAsMade({ notes }: Sweep, { name, isRemote, parent, tree }: Branch): boolean {
  const { made } = notes.read(name);
  return !isRemote && made?.parent === parent && made.tree === tree;
}

/** A branch with this very change that can take another message: nobody is on it, and nobody else has it. */
async function findTwin(sweep: Sweep, tree: string): Promise<Branch | undefined> {
  const branches = await knownBranches(sweep);
  const isPushed = ({ name }: Branch) =>
    sweep.notes.read(name).pushed || branches.some((other) => other.isRemote && other.name === name);
  return branches
    .filter((branch) => branch.tree === tree && branch.parent === sweep.base && !branch.isCheckedOut)
    .find((branch) => isAsMade(sweep, branch) && !isPushed(branch));
}

/** It tells of the first issue, unless only the one that joins it has had its own error reproduced. */
async function sharedMessage(
  sweep: Sweep,
  worktree: string,
  twin: Branch,
  issue: FoundIssue,
  { proof }: Row,
): Promise<string> {
  if (!proof?.same_error || sweep.notes.read(twin.name).row?.proof?.same_error)
    return withLine(twin.message, closingLine(issue));
  const closing = twin.message.match(/^Fixes \S+$/gm) ?? [];
  return closing.reduce(withLine, await messageOfHead(sweep.context, worktree));
}

/** Gives the commit that was just made in `worktree` its branch. The note goes first, as a kill may come between. */
export async function keepOnBranch(
  sweep: Sweep,
  worktree: string,
  issue: FoundIssue,
  fixed: Row,
): Promise<Row> {
  const { context, notes, base } = sweep;
  const own = branchFor(issue);
  const tree = await treeOf(context, worktree, "HEAD");
  const twin = await findTwin(sweep, tree);
  const commit = twin
    ? await reword(context, worktree, await sharedMessage(sweep, worktree, twin, issue, fixed))
    : fixed.commit;
  const row = { ...fixed, branch: twin?.name ?? own, commit };
  notes.add(own, { row, made: twin ? undefined : { parent: base, tree }, pushed: false, url: undefined });
  await setBranch(context, worktree, row.branch, "HEAD", twin?.commit);
  return row;
}
