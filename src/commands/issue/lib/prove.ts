// `issue prove`: finds the change that is meant, and proves it as a fix of an engine's would be.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as z from "zod/mini";
import { Usage } from "../../../lib/agent/usage.ts";
import { CliError, hasCode, invalidValue, messageOf } from "../../../lib/base/errors.ts";
import { boolean, string } from "../../../lib/base/schema.ts";
import type { Result } from "../../../lib/command/command.ts";
import type { Context } from "../../../lib/command/context.ts";
import { type FlagValues, text } from "../../../lib/command/parameters.ts";
import type { AttemptEvents } from "../../../lib/fix/attempt.ts";
import { issuesNamedIn } from "../../../lib/fix/commit-message.ts";
import { fitToBase } from "../../../lib/fix/fit.ts";
import { changeBetween, changeInWorkingTree } from "../../../lib/fix/given.ts";
import type { Prepared, Project } from "../../../lib/fix/job.ts";
import { obstacleHint } from "../../../lib/fix/outcomes.ts";
import { loadFixSettings, storedSettings } from "../../../lib/fix/settings.ts";
import { challenge, testChange } from "../../../lib/fix/testing.ts";
import { DEFAULT_BRANCHES, mergeBase } from "../../../lib/git/branches.ts";
import { type Checkout, openCheckout } from "../../../lib/git/checkout.ts";
import { commitOf, commitsBetween } from "../../../lib/git/history.ts";
import { noRepository } from "../../../lib/git/refusal.ts";
import { parsePatchFile } from "../../../lib/patch/normalize.ts";
import { adviceFor, describeFlaw } from "../../../lib/proof/feedback.ts";
import { Proof } from "../../../lib/proof/result.ts";
import { type ResolvedIssue, resolveIssue } from "../../../lib/resolve/issue.ts";
import type { View } from "../../../lib/terminal/view.ts";
import { modelFlags, proofFlags, workspaceFlags } from "./fix/flags.ts";
import { challengerFor, modelNameFor, openProject, readIssueError } from "./fix/policy.ts";
import { formatProof } from "./fix/view.ts";

export const proveFlags = {
  base: text({ brief: "Prove everything since the merge base with this", placeholder: "ref" }),
  branch: text({ brief: "Prove this branch, in place of the working tree", placeholder: "name" }),
  patch: text({
    brief: "Prove this patch file, on top of the working tree",
    placeholder: "file",
    withheldFrom: ["mcp"],
  }),
  ...proofFlags,
  verify: { ...proofFlags.verify, brief: "The command that runs the tests, in place of the project's own" },
  model: { ...modelFlags.model, withheldFrom: ["mcp"] as const },
  maxCost: { ...modelFlags.maxCost, withheldFrom: ["mcp"] as const },
  personalData: modelFlags.personalData,
  ...workspaceFlags,
};
type ProveFlags = FlagValues<typeof proveFlags>;

export const ProveResult = z.object({
  issue: z.nullable(string),
  base: z.nullable(string),
  command: string,
  confined: boolean,
  reason: z.nullable(string),
  proof: Proof,
  usage: z.nullable(Usage),
});
type ProveResult = z.output<typeof ProveResult>;

/** `tip` is the change's last commit, where it has any. */
type Found = { change: Prepared; base: string | undefined; tip?: string };

async function named(context: Context, { root }: Checkout, flag: string, ref: string): Promise<string> {
  const commit = await commitOf(context, root, ref);
  if (commit) return commit;
  throw invalidValue(flag, ref, "a branch, tag or commit of this repository");
}

/** Where `tip` left `--base`, or else the first of these that it has left. */
async function forkPoint(
  context: Context,
  checkout: Checkout,
  { base }: ProveFlags,
  tip: string,
  others: readonly string[],
): Promise<string> {
  for (const ref of base ? [await named(context, checkout, "--base", base)] : others) {
    const fork = await mergeBase(context, checkout.root, ref, tip);
    if (fork && (fork !== tip || base)) return fork;
  }
  if (base)
    throw new CliError(
      "invalid_value",
      `${base} has no commit in common with the change.`,
      "In a shallow clone, fetch more history.",
    );
  throw new CliError(
    "usage",
    "There is no change to prove: nothing is uncommitted, and no commit is new.",
    "To prove the last commit, add --base HEAD~1.",
  );
}

async function fromPatch(
  project: Project,
  file: string,
  base: string | undefined,
  withEdits: boolean,
): Promise<Found> {
  const { context, checkout } = project;
  let bytes: Buffer;
  try {
    bytes = readFileSync(resolve(context.cwd, file));
  } catch (error) {
    throw new CliError(
      "invalid_value",
      `Cannot read --patch ${file}: ${messageOf(error)}`,
      "Name a file that `git diff` wrote.",
    );
  }
  const patches = parsePatchFile(checkout.repoNames[0] ?? "", bytes);
  if (patches.length === 0)
    throw invalidValue("--patch", file, "a file that `git diff` or `git format-patch` wrote");
  const change = await fitToBase(
    { ...project, engine: { readsCheckout: true } },
    { patches },
    { commit: base, withEdits },
  );
  const [conflict] = change.conflicts;
  if (conflict)
    throw new CliError(
      "conflict",
      `The patch does not fit ${conflict.path}: ${conflict.reason}.`,
      "Name the commit that it is for with --base.",
    );
  return { change, base };
}

async function findChange(project: Project, flags: ProveFlags): Promise<Found> {
  const { context, checkout } = project;
  const head = checkout.isGit ? await commitOf(context, checkout.root, "HEAD") : undefined;
  if (flags.patch && flags.branch)
    throw new CliError("usage", "--patch does not go with --branch.", "Leave one of them out.");
  if (flags.patch)
    return fromPatch(
      project,
      flags.patch,
      flags.base ? await named(context, checkout, "--base", flags.base) : head,
      !flags.base,
    );
  if (!head)
    throw await noRepository(
      context,
      checkout,
      `${checkout.root} has no git commit to compare with.`,
      "Name the change with --patch.",
    );
  if (flags.branch) {
    const tip = await named(context, checkout, "--branch", flags.branch);
    const base = await forkPoint(context, checkout, flags, tip, ["HEAD", ...DEFAULT_BRANCHES]);
    return { change: await changeBetween(project, base, tip), base, tip };
  }
  const uncommitted = flags.base ? undefined : await changeInWorkingTree(project, head);
  if (uncommitted?.files.length) return { change: uncommitted, base: head };
  const base = await forkPoint(context, checkout, flags, head, DEFAULT_BRANCHES);
  return { change: await changeInWorkingTree(project, base, head), base, tip: head };
}

/** A `Fixes` line may name a ticket of another tracker, which is then no issue to compare with. */
async function issuesOf(
  { context, checkout }: Project,
  { base, tip }: Found,
  reference: string | undefined,
): Promise<ResolvedIssue[]> {
  if (reference) return [await resolveIssue(context, reference)];
  const commits = base && tip ? await commitsBetween(context, checkout.root, [base], [tip]) : [];
  const names = new Set(
    commits
      .flatMap(({ message }) => issuesNamedIn(message))
      .filter((name) => /^[A-Z][\w-]*-[A-Z\d]+$/i.test(name)),
  );
  const found = [...names].map((name) =>
    resolveIssue(context, name).catch((error: unknown) => {
      if (!hasCode(error, "not_found", "target_unknown", "not_logged_in")) throw error;
      context.log.warn(`The failure is not compared with ${name}. ${error.message}`);
      return [];
    }),
  );
  return (await Promise.all(found)).flat();
}

export async function* proveChange(
  context: Context,
  flags: ProveFlags,
  reference: string | undefined,
): AttemptEvents<Result<ProveResult>> {
  const checkout = await openCheckout(context);
  const project = openProject(context, checkout, flags, storedSettings(context, checkout));
  try {
    await project.workspaces.assertCanRun();
    const found = await findChange(project, flags);
    const { change, base } = found;
    if (change.files.length === 0)
      throw new CliError(
        "usage",
        `There is no change since ${flags.base ?? base}.`,
        "Name an earlier commit with --base.",
      );
    const settings = await loadFixSettings(
      context,
      checkout,
      base,
      change.files.map(({ path }) => path),
    );
    const targets = await issuesOf(project, found, reference);
    const [error, ...others] = await Promise.all(targets.map((target) => readIssueError(context, target)));
    const [target] = targets;
    const model = flags.model ?? settings.model;
    if (flags.challenge && !target)
      throw new CliError(
        "usage",
        "--challenge needs an issue.",
        "Name it: `sentry issue prove SHOP-4K --challenge`.",
      );
    if (flags.challenge) await modelNameFor(context, model);

    await project.workspaces.approve("the tests", () =>
      context.ui.show(change.files.map(({ path }) => path).join("\n"), String),
    );
    const tests = {
      proves: true,
      command: flags.verify ?? settings.test,
      check: flags.check ?? settings.check,
      repeat: flags.repeat,
    };
    let verdict = yield* testChange(project, change, tests, error, others);
    const challenger =
      flags.challenge &&
      target &&
      challengerFor(project, target, { ...flags, model }, { reads: flags.branch && base });
    if (challenger && error) verdict = yield* challenge(project, challenger, change, verdict, error);

    if (context.stderr.terminal) context.ui.gap();
    const reason = verdict.flaw ? describeFlaw(verdict) : null;
    const data = {
      issue: target ? (target.issue.shortId ?? target.issue.id) : null,
      base: base ?? null,
      command: verdict.command,
      confined: change.workspace.isConfined,
      reason,
      proof: verdict.proof as Proof,
      usage: challenger ? challenger.usage() : null,
    };
    return {
      data,
      hint:
        !reason && data.proof.doubts.length > 0
          ? "It is proved, but each ! is a doubt. Mend those, and prove it again."
          : undefined,
      failure: reason
        ? new CliError(
            "verify_failed",
            `The change is not proved: ${reason}.`,
            verdict.obstacle ? obstacleHint(verdict.obstacle) : adviceFor(verdict),
          )
        : undefined,
    };
  } finally {
    await project.workspaces.dispose();
  }
}

export function formatProved({ proof, command, confined }: ProveResult, view: View): string {
  return proof.status === "reproduced" ? formatProof(proof, { command, confined, attempts: 1 }, view) : "";
}
