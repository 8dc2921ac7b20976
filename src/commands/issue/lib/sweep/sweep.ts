import { CliError, invalidValue } from "../../../../lib/base/errors.ts";
import type { Context } from "../../../../lib/command/context.ts";
import type { Project } from "../../../../lib/fix/job.ts";
import { hashOf } from "../../../../lib/fix/record.ts";
import { loadFixSettings } from "../../../../lib/fix/settings.ts";
import { findDestination } from "../../../../lib/forge/destination.ts";
import type { Destination } from "../../../../lib/forge/pull-request.ts";
import { openCheckout } from "../../../../lib/git/checkout.ts";
import { commitOf } from "../../../../lib/git/history.ts";
import { noRepository } from "../../../../lib/git/refusal.ts";
import { openProject, type Policy, requestOf, toPolicy } from "../fix/policy.ts";
import type { SweepFlags } from "./flags.ts";
import type { SweepEvent } from "./result.ts";

/** What all the issues of one sweep share. The checkout is only read. */
export type Sweep = Project & {
  flags: SweepFlags;
  policy: Policy;
  base: string;
  /** Only with `--pr`. */
  destination: Destination | undefined;
  /** Hashes of what the engine is told, and of all that could make another try end differently. */
  hashes: { request: string; inputs: string };
  emit(event: SweepEvent): void;
};

function inputsOf(
  base: string,
  { engine, model, instruction, tests, attempts, setup, repo, ...policy }: Policy,
): string {
  const newer = [tests?.check, tests?.repeat, policy.challenge, policy.unconfined, ...policy.allow].filter(
    Boolean,
  );
  return hashOf([
    base,
    engine.name,
    model,
    instruction,
    tests?.command,
    tests?.proves === true,
    attempts,
    setup,
    repo,
    ...newer,
  ]);
}

/** Finds the repository, the base and the remote, so that whatever is wrong with them costs nothing. */
export async function openSweep(context: Context, flags: SweepFlags, emit: Sweep["emit"]): Promise<Sweep> {
  const checkout = await openCheckout(context, flags.repo);
  const { root, isGit } = checkout;
  if (!isGit) {
    throw await noRepository(
      context,
      checkout,
      `A sweep makes branches, but ${root} is not a git repository, or git is not installed.`,
      "Run it in a clone, or fix one issue with `sentry issue fix`.",
    );
  }
  const destination = flags.pr ? await findDestination(context, root, flags.base) : undefined;
  const base = destination?.base ?? (await commitOf(context, root, flags.base ?? "HEAD"));
  if (!base && flags.base !== undefined)
    throw invalidValue("--base", flags.base, "a branch, tag or commit of this repository");
  if (!base)
    throw new CliError("configuration", `${root} has no commit to start from.`, "Commit the project first.");
  const settings = await loadFixSettings(context, checkout, base);
  const policy = toPolicy(flags, settings);
  const hashes = { request: requestOf(policy), inputs: inputsOf(base, policy) };
  const project = openProject(context, checkout, flags, settings, { lasts: true });
  return { ...project, flags, policy, base, destination, hashes, emit };
}
