// Reading a run's state. Everything here is pure.
import type { Block, FilePatch, PullRequest, Run, Step } from "../api/seer.ts";
import { type Artifacts, RootCause, Solution } from "./shapes.ts";

export const STEPS: readonly Step[] = ["root_cause", "solution", "code_changes"];

/** The block that opens a step carries its name; those after it do not. */
export function markerOf(block: Block): string | undefined {
  return block.message?.metadata?.step ?? undefined;
}

function artifact(run: Run, ...keys: string[]): Record<string, unknown> | undefined {
  return (
    run.blocks.flatMap((block) => block.artifacts).findLast(({ key }) => keys.includes(key))?.data ??
    undefined
  );
}

function causeArtifact(run: Run): Record<string, unknown> | undefined {
  return artifact(run, "root_cause", "single_run_root_cause");
}

/** A single run does everything in one turn, and has no plan. Not every server says so in `feature_id`. */
export function isSingleRun(run: Run): boolean {
  if (run.feature_id) return run.feature_id === "autofix_single_run";
  return (
    run.blocks.some((block) => markerOf(block) === "single_run") || causeArtifact(run)?.cause !== undefined
  );
}

export function artifactsOf(run: Run): Artifacts {
  const cause = causeArtifact(run);
  const rootCause = RootCause.safeParse({
    ...cause,
    description: cause?.one_line_description ?? cause?.cause ?? cause?.description ?? cause?.headline,
    relevant_repos: cause?.relevant_repos ?? [cause?.relevant_repo],
  });
  return {
    root_cause: rootCause.data ?? null,
    solution: Solution.safeParse(artifact(run, "solution")).data ?? null,
  };
}

/** The whole change: each block lists only the files that it touched, so the last patch of each file counts. */
export function foldPatches(blocks: ReadonlyArray<Pick<Block, "merged_file_patches">>): FilePatch[] {
  const all = blocks.flatMap((block) => block.merged_file_patches ?? []);
  const last = new Map(all.map((each) => [JSON.stringify([each.repo_name, each.patch.path]), each]));
  const isReverted = ({ diff, patch }: FilePatch) =>
    patch.type === "M" && !diff && !patch.hunks?.length && !patch.added && !patch.removed;
  return [...last.values()].filter((each) => !isReverted(each));
}

/** The step that a stepwise run is in, or has just finished. */
export function currentStep(run: Run): Step {
  const marker = run.blocks.map(markerOf).findLast(Boolean);
  const step = STEPS.find((each) => each === marker);
  if (step) return step;
  if (marker === "pr_iteration" || foldPatches(run.blocks).length > 0) return "code_changes";
  return artifact(run, "solution") ? "solution" : "root_cause";
}

export function pullRequestsOf(run: Run): Array<[repository: string, state: PullRequest]> {
  return Object.entries(run.repo_pr_states ?? {});
}

export function isUpToDate(run: Run, repository: string, state: PullRequest | undefined): boolean {
  const lastEdit = run.blocks.findLast((block) =>
    block.merged_file_patches?.some((each) => each.repo_name === repository),
  );
  return (
    state?.pr_creation_status === "completed" && state.commit_sha === lastEdit?.pr_commit_shas?.[repository]
  );
}

/** The pull requests that hold the fix as it is now: those that are up to date, or were pushed to since `before`. */
export function pullRequestUrls(run: Run, before = run): string[] {
  const current = pullRequestsOf(run).filter(
    ([name, state]) =>
      isUpToDate(run, name, state) || state.commit_sha !== before.repo_pr_states?.[name]?.commit_sha,
  );
  const byAgents = Object.values(run.coding_agents ?? {}).flatMap((agent) => agent.results);
  return [...current.map(([, state]) => state), ...byAgents].flatMap(({ pr_url }) => pr_url ?? []);
}

/** Why a single run gave up, and what it suggests instead. */
export function stopReason(run: Run): string | undefined {
  const stop = artifact(run, "stop");
  return (
    stop && ([stop.reason, stop.suggestion].filter(Boolean).join(" ") || "Seer gave up without saying why.")
  );
}

export function handOffReason(run: Run): string | undefined {
  const agents = Object.values(run.coding_agents ?? {}).map(({ name, provider, status, agent_url }) =>
    [name ?? provider ?? "a coding agent", status && `(${status})`, agent_url && `at ${agent_url}`]
      .filter(Boolean)
      .join(" "),
  );
  return agents.length > 0
    ? `This project hands fixes to an external agent: ${agents.join(", ")}`
    : undefined;
}

export function lastWords(run: Run): string | undefined {
  return (
    run.blocks.findLast(({ message }) => message?.role === "assistant" && message.content)?.message
      ?.content ?? undefined
  );
}

/** Changes when the run has really moved on; `updated_at` alone can change while the old result still shows. */
export function fingerprint(run: Run): string {
  const { status, blocks, pending_user_input, repo_pr_states } = run;
  return JSON.stringify([status, blocks.length, blocks.at(-1), pending_user_input?.id, repo_pr_states]);
}
