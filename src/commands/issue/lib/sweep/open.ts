import { CliError, invalidValue } from "../../../../lib/base/errors.ts";
import type { Context } from "../../../../lib/command/context.ts";
import { findDestination } from "../../../../lib/forge/destination.ts";
import { openCheckout } from "../../../../lib/git/checkout.ts";
import { commitOf } from "../../../../lib/git/history.ts";
import { sharedFolder } from "../../../../lib/git/worktree.ts";
import type { SweepFlags } from "./flags.ts";
import { inputsOf, openNotes } from "./notes.ts";
import type { Sweep } from "./sweep.ts";

/** Finds the repository, the base and the remote, so that whatever is wrong with them costs nothing. */
export async function openSweep(context: Context, flags: SweepFlags, emit: Sweep["emit"]): Promise<Sweep> {
  const checkout = await openCheckout(context, flags.repo);
  const { root, isGit } = checkout;
  if (!isGit) {
    throw new CliError(
      "configuration",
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
  const folder = await sharedFolder(context, root);
  const [notes, inputs] = [openNotes(folder), inputsOf(base, flags)];
  return { context, flags, checkout, base, destination, folder, notes, inputs, emit };
}
