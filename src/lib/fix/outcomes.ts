// Each way in which a fix can end short of being applied, with what to do next.

import { CliError } from "../base/errors.ts";
import type { Result } from "../command/command.ts";
import type { Proposal } from "./engine.ts";
import type { Job } from "./job.ts";
import { needsInput } from "./next-steps.ts";
import type { FixResult, Obstacle } from "./result.ts";

type Ending = Result<FixResult>;

/** A proposal as a result in which nothing has been done with it yet. */
export function describe({ issue, flags }: Pick<Job, "issue" | "flags">, proposal: Proposal): FixResult {
  return {
    issue: issue.shortId ?? issue.id,
    engine: flags.engine,
    run_id: proposal.run?.run_id ?? null,
    sentry_run_id: proposal.run?.sentry_run_id ?? null,
    event_id: proposal.eventId ?? null,
    status: proposal.run?.status ?? "completed",
    outcome: "ready",
    reason: proposal.reason,
    artifacts: { root_cause: proposal.rootCause, solution: proposal.solution ?? null },
    patches: proposal.patches,
    applied: [],
    conflicts: [],
    other_repos: [],
    pr_urls: proposal.pullRequestUrls ?? [],
    branch: null,
    pr_link: null,
    question: proposal.question ?? null,
    verification: null,
    proof: null,
    commit: null,
    usage: proposal.usage ?? null,
  };
}

export function withoutPatches({ flags, again, resume }: Job, data: FixResult): Ending {
  // What --diff prints goes to `git apply`, so it is a patch or nothing.
  const raw = flags.diff ? "" : undefined;
  if (data.question)
    return { data: { ...data, outcome: "needs_input" }, raw, failure: needsInput(data.question, resume) };
  const hint =
    flags.engine === "seer"
      ? `Guide it with \`${again} --instruction "…"\`, start afresh with --force, or try --engine local.`
      : 'Guide the model with --instruction "…", or choose another with --model.';
  const failure = new CliError("no_fix", `No fix was produced. ${data.reason ?? ""}`.trim(), hint);
  return { data: { ...data, outcome: "no_fix" }, raw, failure };
}

export function ready({ flags, again }: Job, data: FixResult): Ending {
  if (data.outcome === "already_applied") return { data };
  const next =
    flags.engine === "local"
      ? "A local fix is not kept: add --apply to write one, or --diff to save one."
      : data.conflicts.length > 0
        ? `Print the patch with \`${again} --diff\`, or open a pull request with --pr.`
        : `Apply it with \`${again} --apply\`.`;
  return { data, hint: `Nothing was written. ${next}` };
}

export function conflicted({ flags }: Job, data: FixResult): Ending {
  const [first] = data.conflicts;
  const message = `Nothing was written: ${data.conflicts.length > 1 ? "parts of the fix do" : `the fix to ${first?.path} does`} not fit this checkout.`;
  const hints = [
    data.patches.every(({ repo_name }) => data.other_repos.includes(repo_name)) &&
      `If this is ${data.other_repos[0]}, add --repo ${data.other_repos[0]}.`,
    (flags.instruction || flags.force) &&
      "If an earlier fix is still applied, run `sentry issue undo` first.",
    `You can still print the patch with --diff${flags.engine === "seer" ? ", open a pull request with --pr," : ""} or have it revised with --instruction.`,
  ];
  return {
    data: { ...data, outcome: "conflict" },
    failure: new CliError("conflict", message, hints.filter(Boolean).join("\n")),
  };
}

function whyRejected(
  { flags }: Job,
  data: FixResult,
  obstacle: Obstacle | undefined,
): [message: string, hint: string] {
  const command = `\`${data.verification?.command}\``;
  if (obstacle === "in_tree") {
    return [
      "The fix was already in the working tree, so it cannot be proved. Nothing was committed or published.",
      "Take it back with `sentry issue undo` and try again, or leave out --prove.",
    ];
  }
  if (obstacle === "fails_anyway") {
    return [
      `${command} also fails on the untouched tree, and not with the issue's error. The fix was undone.`,
      "Another attempt would be paid for in vain. Mend the tests first, or name the ones that matter with --verify.",
    ];
  }
  const wasThere = data.outcome === "already_applied";
  const isUnproved = data.proof !== null && data.proof.status !== "failed";
  const what = isUnproved ? "No test proves it" : `${command} ${obstacle ? "could not be run" : "fails"}`;
  const message = wasThere
    ? `${what}. The fix was already in the working tree, and is still there.`
    : `${what}, so the fix was undone.`;
  if (obstacle) return [message, "Check the command's spelling, and your PATH."];
  if (wasThere) return [message, "Take it back with `sentry issue undo`, then try again."];
  // At a prompt the tests ran without either flag.
  const flag = flags.prove || flags.verify ? "" : "--prove and ";
  const again = `${flag}--attempts ${flags.attempts + 2}`;
  return [
    message,
    isUnproved
      ? `Ask for a test with ${again}, or take the fix unproved with --apply.`
      : `Send the failure back with ${again}, or guide the fix with --instruction.`,
  ];
}

export function verifyFailed(job: Job, data: FixResult, obstacle: Obstacle | undefined): Ending {
  const failure = new CliError("verify_failed", ...whyRejected(job, data, obstacle));
  return { data: { ...data, outcome: "verify_failed" }, failure };
}
