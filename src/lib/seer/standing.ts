// Where a run stands against a goal, and what to ask of it next. Everything here is pure.
import type { PendingInput, Run, Step, StepRequest } from "../api/seer.ts";
import {
  artifactsOf,
  currentStep,
  foldPatches,
  handOffReason,
  isSingleRun,
  lastWords,
  markerOf,
  pullRequestsOf,
  STEPS,
  stopReason,
} from "./run.ts";

export type Standing =
  | { kind: "working" }
  | { kind: "reached" }
  | { kind: "asking"; input: PendingInput }
  /** `completed` short of the goal. Sentry may be about to start the next step, or never will. */
  | { kind: "paused"; reason: string }
  | { kind: "ended" | "failed"; reason: string };

const FAILURES: Record<string, string> = {
  timeout: "Seer's run timed out.",
  stalled: "Seer's run stalled.",
  out_of_credits: "Seer ran out of credits.",
};

function isVisible(run: Run, goal: Step): boolean {
  const single = isSingleRun(run);
  if (goal === "code_changes") {
    return foldPatches(run.blocks).length > 0 && (single || currentStep(run) === goal);
  }
  return artifactsOf(run)[single ? "root_cause" : goal] !== null;
}

export function standingOf(run: Run, goal: Step): Standing {
  const visible = isVisible(run, goal);
  const single = isSingleRun(run);
  const step = currentStep(run);
  // What a later step does is no concern of an analysis that is already there.
  const isPast =
    STEPS.indexOf(step) > STEPS.indexOf(goal) ||
    (single && goal !== "code_changes" && run.status !== "processing");
  if (visible && isPast) return { kind: "reached" };

  if (run.status === "awaiting_user_input" && run.pending_user_input)
    return { kind: "asking", input: run.pending_user_input };
  if (run.status === "error") {
    const known =
      run.failure_reason && (FAILURES[run.failure_reason] ?? `Seer's run failed: ${run.failure_reason}`);
    return {
      kind: "failed",
      reason: known || ["Seer's run failed.", lastWords(run)].filter(Boolean).join(" "),
    };
  }
  if (run.status !== "completed" || run.blocks.some((block) => block.loading)) return { kind: "working" };
  if (visible) return { kind: "reached" };

  const final = stopReason(run) ?? handOffReason(run);
  if (final) return { kind: "ended", reason: final };
  const reason = lastWords(run) ?? "Seer stopped without saying why.";
  return { kind: !single && STEPS.indexOf(step) >= STEPS.indexOf(goal) ? "ended" : "paused", reason };
}

/** The request that carries a stepwise run on: its next step, or its last one again. */
export function nextStep(
  run: Run,
  standing: Standing,
  instruction: string | undefined,
): StepRequest & { step: Step } {
  const step = currentStep(run);
  const following = STEPS[STEPS.indexOf(step) + 1];
  if (following && standing.kind !== "failed") return { step: following, user_context: instruction };

  // Sentry refuses to discard blocks that a pull request or another agent builds on; the step is then added.
  const isPublished = pullRequestsOf(run).length > 0 || handOffReason(run) !== undefined;
  const opening = run.blocks.findLastIndex((block) => markerOf(block) === step);
  return { step, user_context: instruction, insert_index: isPublished || opening < 0 ? undefined : opening };
}

/** The chat message that carries a single run on. Left to itself, such a turn may also open a pull request. */
export function nextMessage(goal: Step, instruction: string | undefined): string {
  const task =
    goal === "code_changes"
      ? "Write the code changes that fix this issue. Do not open a pull request."
      : "Find the root cause of this issue. Do not change any code.";
  return instruction ? `${instruction}\n\n${task}` : task;
}

/** Whether someone has already written to a single run since it began. */
export function hasFollowUp(run: Run): boolean {
  return run.blocks.slice(1).some(({ message }) => message?.role === "user");
}
