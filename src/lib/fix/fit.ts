// How a proposal relates to this checkout.

import { CliError } from "../base/errors.ts";
import type { BaseCommits, Patch } from "../patch/patch.ts";
import { gitPatchOf, type Plan, planPatches } from "../patch/plan.ts";
import { uncommittedAmong } from "../patch/uncommitted.ts";
import type { Job } from "./job.ts";

export type Fit = { plan: Plan; here: Patch[]; otherRepos: string[] };

export async function fit(
  { context, flags, checkout }: Job,
  patches: Patch[],
  baseCommits?: BaseCommits,
): Promise<Fit> {
  const isHere = (patch: Patch) => flags.engine === "local" || checkout.holds(patch.repo_name);
  const here = patches.filter(isHere);
  const otherRepos = [...new Set(patches.filter((patch) => !isHere(patch)).map((patch) => patch.repo_name))];
  const plan = await planPatches(
    context,
    checkout,
    here,
    flags.engine === "local" ? "working tree" : baseCommits,
  );

  if (here.length === 0) {
    const known =
      checkout.repoNames.join(", ") ||
      (checkout.isGit ? "a repository with no remote" : "not a git repository");
    const conflicts = patches.map(({ path, repo_name }) => ({
      path,
      reason: `it belongs to ${repo_name}, and this folder is ${known}. If they are the same, add --repo ${repo_name}`,
    }));
    return { plan: { ...plan, conflicts }, here, otherRepos };
  }
  const edited =
    flags.commit && plan.conflicts.length === 0 ? await uncommittedAmong(context, checkout, plan) : [];
  const refusals = edited.map((path) => ({
    path,
    reason: "it holds other uncommitted edits, which --commit would take along",
  }));
  return { plan: { ...plan, conflicts: [...plan.conflicts, ...refusals] }, here, otherRepos };
}

/** A patch for plain `git apply`: in this checkout's own bytes where it fits here, else as it was written. */
export function printablePatch(
  { plan, here, otherRepos }: Fit,
  patches: readonly Patch[],
): string | Uint8Array {
  if (plan.conflicts.length === 0 && plan.changes.length > 0) return gitPatchOf(plan);
  if (here.length === 0 && otherRepos.length > 1) {
    throw new CliError(
      "conflict",
      `This fix changes ${otherRepos.join(" and ")}, and a patch can hold only one.`,
      "Choose one with --repo.",
    );
  }
  return (here.length > 0 ? here : patches).map(({ diff }) => diff).join("");
}
