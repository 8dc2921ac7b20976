// Each way in which an issue can end, as a row with what to do next.
import type { CliError } from "../../../../lib/base/errors.ts";
import type { Result } from "../../../../lib/command/command.ts";
import { commandFor, withFlags } from "../../../../lib/fix/next-steps.ts";
import { describe } from "../../../../lib/fix/outcomes.ts";
import type { FixResult } from "../../../../lib/fix/result.ts";
import type { FoundIssue } from "../search.ts";
import { type SweepFlags, toFixFlags } from "./flags.ts";
import type { Row } from "./result.ts";

/** These were paid for, and would end the same way again. */
export const FINAL_OUTCOMES: readonly string[] = ["no_fix", "conflict", "verify_failed", "already_applied"];

const WOULD_BE_TRIED = "Would be tried";

export const nameOf = (issue: FoundIssue) => issue.shortId ?? issue.id;

/** The command that takes this issue up alone. */
export function fixCommand({ engine, model, repo }: SweepFlags, issue: FoundIssue): string {
  const command = commandFor("fix", "", { org: issue.org, issue });
  return withFlags(command, { engine: engine === "local" && engine, model, repo });
}

export function skipped(flags: SweepFlags, issue: FoundIssue, reason: string | null): Row {
  const nothing = describe({ issue, flags: toFixFlags(flags) }, { patches: [], reason, rootCause: null });
  return { ...nothing, outcome: "skipped", title: issue.title, error: null };
}

/** In a dry run. */
export const planned = (flags: SweepFlags, issue: FoundIssue, cost: string) =>
  skipped(flags, issue, `${WOULD_BE_TRIED} (${cost}).`);

export const isPlanned = ({ outcome, reason }: Row) =>
  outcome === "skipped" && reason?.startsWith(WOULD_BE_TRIED);

/** The pipeline's own hints speak of a working tree, which here is gone. */
function nextStep(flags: SweepFlags, issue: FoundIssue, { code, hint }: CliError): string | null {
  const alone = fixCommand(flags, issue);
  const guide = `Guide it with \`${alone} --instruction "…"\``;
  const steps: Partial<Record<CliError["code"], string>> = {
    needs_input: `${hint}\nThen sweep again.`,
    no_fix: `${guide}.`,
    verify_failed: `${guide}, or allow more --attempts.`,
    conflict: `See the fix with \`${alone} --diff\`, or choose another --base.`,
    would_publish: `Start a run of your own with \`${alone} --force\`, then sweep again.`,
    invalid_value: `Take it alone with \`${alone}\`.`,
    timeout: "Sweep again to go on from there.",
  };
  return steps[code] ?? hint ?? null;
}

export function failed(flags: SweepFlags, issue: FoundIssue, error: CliError): Row {
  const hint = nextStep(flags, issue, error);
  return { ...skipped(flags, issue, null), outcome: "failed", error: { ...error.toJSON(), hint } };
}

/** What the pipeline ended with, where that is no commit. */
export function unfixed(flags: SweepFlags, issue: FoundIssue, { data, failure }: Result<FixResult>): Row {
  const row = { ...data, title: issue.title, applied: [], error: null };
  if (!failure) return row;
  if (data.outcome !== "applied") return { ...row, error: failed(flags, issue, failure).error };
  const hint = "Mend that and sweep again: the fix is kept. Hooks that need packages need --setup.";
  return { ...row, outcome: "failed", error: { ...failure.toJSON(), hint } };
}
