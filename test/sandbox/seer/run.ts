// A run is a state and a queue of turns. A turn is a generator that moves one `yield` further with each read.
import type { Seer } from "./state.ts";

// Seer's timestamps have microseconds and no zone.
const timestamp = () =>
  new Date().toISOString().replace("Z", String(Math.floor(performance.now() * 1000) % 1000).padStart(3, "0"));

export function createRun(seer: Seer, { issueId, owner, stoppingPoint, referrer = undefined }) {
  const single = seer.flow === "single";
  const run = {
    issueId,
    owner,
    stoppingPoint,
    referrer,
    single,
    /** When the request came that set the present turn off; undefined for Sentry's own doing. */
    askedAt: undefined as number | undefined,
    turns: [] as Generator[],
    /** What reads show for a while after a POST. */
    old: [],
    state: {
      run_id: 7310 + seer.runs.length,
      sentry_run_id: crypto.randomUUID(),
      ...(seer.namesFlow && { feature_id: single ? "autofix_single_run" : "autofix" }),
      status: "processing",
      failure_reason: null,
      updated_at: timestamp(),
      pending_user_input: null,
      repo_pr_states: {},
      coding_agents: {},
      warnings: [],
      blocks: [],
    },
  };
  seer.runs.push(run);
  return run;
}

export type SandboxRun = ReturnType<typeof createRun>;

export function addBlock({ state }: SandboxRun, message, rest = {}) {
  state.blocks.push({
    id: `${state.blocks.length}-${message.content?.slice(0, 8) ?? ""}`,
    timestamp: timestamp(),
    loading: false,
    artifacts: [],
    message: {
      role: "assistant",
      content: null,
      thinking_content: null,
      tool_calls: null,
      metadata: null,
      ...message,
    },
    ...{ file_patches: null, merged_file_patches: null, pr_commit_shas: null, todos: null },
    ...rest,
  });
  return state.blocks.at(-1);
}

function advance(run: SandboxRun): void {
  const before = JSON.stringify(run.state);
  if (run.turns[0]?.next().done) run.turns.shift();
  if (JSON.stringify(run.state) !== before) run.state.updated_at = timestamp();
}

/** Queues the turn that a request asks for. Whatever follows from it is that request's doing. */
export function queueTurn(run: SandboxRun, turn: Generator): void {
  const askedAt = performance.now();
  function* asked() {
    run.askedAt = askedAt;
    yield* turn;
  }
  run.turns.push(asked());
}

/** Makes a POST's change, which reads will not show at once. */
export function change(seer: Seer, run: SandboxRun, apply: () => void): void {
  run.old = Array(seer.stale).fill(structuredClone(run.state));
  apply();
  advance(run);
}

export function read(seer: Seer, run: SandboxRun) {
  if (run.old.length > 0) return run.old.pop();
  const state = structuredClone(run.state);
  if (!seer.frozen) advance(run);
  return state;
}

/** Lets a run go as far as it will by itself, as if nobody looked for a while. */
export function settle(run: SandboxRun): void {
  run.old = [];
  while (run.turns.length > 0 && run.state.status !== "awaiting_user_input") advance(run);
}
