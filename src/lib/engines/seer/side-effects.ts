// What Sentry's completion hook may do once a run is carried on. Everything here is pure.
import type { Preferences, Run, Step } from "../../api/seer.ts";
import {
  currentStep,
  emptyReason,
  foldPatches,
  isAutomated,
  isSingleRun,
  pullRequestsOf,
  stopReason,
} from "./run.ts";

export type SideEffect = "pull_request" | "agent";

/** Whether a run that is begun with this stopping point could be handed off. Unread settings could say anything. */
export function mayHandOff(stoppingPoint: Step | undefined, preferences: Preferences | undefined): boolean {
  return stoppingPoint !== "root_cause" && (!preferences || Boolean(preferences.automation_handoff));
}

/**
 * Whether a run stopped for a failure or a question, or gave up, which hides its stopping point. After a good step, the
 * hook would have continued a run that was to go further.
 */
function hasStalled(run: Run): boolean {
  if (run.status !== "completed") return run.status === "error" || run.status === "awaiting_user_input";
  const hasGivenUp = currentStep(run) === "code_changes" || Boolean(stopReason(run) ?? emptyReason(run));
  return hasGivenUp && foldPatches(run.blocks).length === 0;
}

/**
 * Whether the run's stopping point may be `open_pr`. Sentry's automation uses it where the project allows, and a script
 * can too.
 */
function mayStopAtPullRequest(run: Run, preferences: Preferences | undefined): boolean {
  // Nothing tells a pull request that somebody asked for from one that the hook opened.
  if (pullRequestsOf(run).length > 0) return true;
  // The project's setting may have changed since the run began, and never bound a script.
  if (hasStalled(run)) return true;
  return (isAutomated(run) ?? true) && (preferences?.automated_run_stopping_point ?? "open_pr") === "open_pr";
}

/** Whether the completion hook would hand off to an external agent after this step. A single run has only one step. */
export const leadsToHandOff = (run: Run, step: Step) => isSingleRun(run) || step === "root_cause";

/** What Seer has done to pull requests between two states of a run, each as "opened <address>" or the like. */
export function publishedSince(before: Run | undefined, run: Run): string[] {
  return pullRequestsOf(run).flatMap(([name, { pr_url, pr_creation_status, commit_sha }]) => {
    const earlier = before?.repo_pr_states?.[name];
    if (!pr_url)
      return pr_creation_status === "creating" && !earlier ? `began a pull request in ${name}` : [];
    if (!earlier?.pr_url) return `opened ${pr_url}`;
    return commit_sha !== earlier.commit_sha || pr_creation_status === "creating"
      ? `pushed to ${pr_url}`
      : [];
  });
}

/** What may follow `step`. The stopping point is known only for a run that was started from here. */
export function sideEffectOf(
  run: Run,
  step: Step,
  stoppingPoint: Step | undefined,
  preferences: Preferences | undefined,
): SideEffect | undefined {
  if (leadsToHandOff(run, step) && mayHandOff(stoppingPoint, preferences)) return "agent";
  return !stoppingPoint && mayStopAtPullRequest(run, preferences) ? "pull_request" : undefined;
}
