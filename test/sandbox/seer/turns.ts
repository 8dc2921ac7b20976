// What the scripted Seer does in each kind of turn.
import { addBlock, type SandboxRun } from "./run.ts";
import type { Seer } from "./state.ts";

const CAUSE = "`total()` reads `coupon.percent` without checking that the code is in `COUPONS`.";
const WHYS = [
  "`coupon` is undefined",
  "`SPRING15` expired and was removed from `COUPONS`",
  "Saved carts still send it",
];
const PLAN = {
  one_line_summary: "Treat an unknown coupon as **no discount**.",
  steps: [
    { title: "Guard the look-up", description: "Handle a code that `COUPONS` does not have." },
    { title: "Leave valid coupons alone", description: "Their percentage still comes off." },
  ],
};
const FOLLOWING = { root_cause: "solution", solution: "code_changes" };

function begin(run: SandboxRun, content: string, step?: string) {
  Object.assign(run.state, { status: "processing", failure_reason: null });
  addBlock(run, { role: "user", content, metadata: step ? { step, referrer: "api.cli" } : null });
}

function useTool(run: SandboxRun, name: string, args, rest = {}) {
  const tool_calls = [{ id: null, function: name, args: JSON.stringify(args) }];
  addBlock(run, { role: "tool_use", tool_calls }, { tool_results: [null], ...rest });
}

function* conclude(run: SandboxRun, content: string, key?: string, data?) {
  const block = addBlock(run, { content: "Thinking..." }, { loading: true });
  yield;
  block.message.content = content;
  Object.assign(block, { loading: false, artifacts: key ? [{ key, data, reason: "done" }] : [] });
}

function* investigate(seer: Seer, run: SandboxRun) {
  useTool(
    run,
    "read_file",
    { path: "src/cart.js" },
    { todos: [{ content: "Trace the coupon code", status: "in_progress" }] },
  );
  yield;
  useTool(run, "search_code", { query: "SPRING15" });
  yield;
  const said = "The coupon look-up can come back empty.";
  if (run.single) {
    const data = {
      headline: "An unknown coupon crashes checkout",
      cause: CAUSE,
      relevant_repos: ["acme/shop"],
    };
    yield* conclude(run, said, "single_run_root_cause", data);
  } else {
    const reproduction_steps = ["Check out with the code `SPRING15`"];
    const data = {
      one_line_description: CAUSE,
      five_whys: WHYS,
      reproduction_steps,
      relevant_repo: "acme/shop",
    };
    yield* conclude(run, said, "root_cause", data);
  }
  for (let question = seer.questions.shift(); question; question = seer.questions.shift()) {
    const pending_user_input = { id: `q-${crypto.randomUUID().slice(0, 4)}`, ...question };
    Object.assign(run.state, { status: "awaiting_user_input", pending_user_input });
    while (run.state.pending_user_input) yield;
    run.state.status = "processing";
    yield;
  }
}

/** One block for each file, so that no single block holds the whole change. */
function* writeCode(seer: Seer, run: SandboxRun) {
  const { ending } = seer;
  seer.ending = undefined;
  if (ending === "stop") {
    const stop = {
      reason: "The cause is in the coupon service.",
      suggestion: "Ask its owners to keep expired codes.",
    };
    return yield* conclude(run, "I cannot fix this with confidence.", "stop", stop);
  }
  const patches = seer.fixes[Math.min(seer.codingTurns++, seer.fixes.length - 1)];
  for (const patch of patches) {
    useTool(
      run,
      "edit_file",
      { path: patch.patch.path },
      { file_patches: [patch], merged_file_patches: [patch] },
    );
    yield;
    if (!ending) continue;
    addBlock(run, { content: "Sorry, something went wrong." });
    Object.assign(run.state, { status: "error", failure_reason: ending === "error" ? null : ending });
    return;
  }
  yield* conclude(run, patches.length > 0 ? "The fix is ready." : "The code already handles this case.");
}

function* finish(seer: Seer, { state }: SandboxRun, { gap = true } = {}) {
  if (state.status !== "error") state.status = "completed";
  for (let reads = 0; gap && reads < seer.gap; reads += 1) yield;
}

function handOff({ state }: SandboxRun) {
  const agent = {
    id: "a1",
    status: "running",
    provider: "cursor_background_agent",
    name: "Cursor",
    results: [],
  };
  state.coding_agents = {
    a1: { ...agent, agent_url: "https://agents.example.com/a1", started_at: state.updated_at },
  };
}

export function* stepTurn(seer: Seer, run: SandboxRun, step: string) {
  begin(run, "Started Autofix", step);
  yield;
  if (step === "root_cause") yield* investigate(seer, run);
  else if (step === "solution") yield* conclude(run, "A guard is enough.", "solution", PLAN);
  else yield* writeCode(seer, run);

  // Sentry's callback stops only at a step that equals the stopping point, not at one beyond it.
  const following = run.stoppingPoint && step !== run.stoppingPoint && FOLLOWING[step];
  yield* finish(seer, run, { gap: Boolean(following) });
  if (!following || seer.refusal === "seer_out_of_credits") return;
  if (seer.ending === "hand_off") return handOff(run);
  if (following !== "code_changes" || seer.codeGeneration) yield* stepTurn(seer, run, following);
}

export function* singleTurn(seer: Seer, run: SandboxRun) {
  begin(run, "Started Autofix", "single_run");
  yield;
  yield* investigate(seer, run);
  const wantsCode = !["root_cause", "solution"].includes(run.stoppingPoint);
  const handsOff = wantsCode && seer.ending === "hand_off";
  if (wantsCode && seer.codeGeneration && !handsOff) yield* writeCode(seer, run);
  yield* finish(seer, run, { gap: handsOff });
  if (handsOff) handOff(run);
}

export function* pullRequestTurn(seer: Seer, { state }: SandboxRun) {
  const edits = state.blocks.flatMap((block) =>
    (block.merged_file_patches ?? []).map(({ repo_name }) => [repo_name, block]),
  );
  for (const [repo_name, block] of new Map(edits)) {
    const entry = {
      ...state.repo_pr_states[repo_name],
      repo_name,
      provider: "github",
      pr_creation_status: "creating",
    };
    state.repo_pr_states[repo_name] = entry;
    yield;
    const error = seer.pullRequestErrors[repo_name];
    const commit_sha = crypto.randomUUID().replaceAll("-", "");
    if (error) {
      Object.assign(entry, {
        pr_creation_status: "error",
        pr_creation_error: error.message,
        pr_creation_error_code: error.code,
      });
    } else {
      const pr_url = `https://git.example.com/${repo_name}/pull/42`;
      Object.assign(entry, {
        pr_creation_status: "completed",
        pr_creation_error: null,
        pr_number: 42,
        pr_id: "9042",
        pr_url,
        commit_sha,
      });
      block.pr_commit_shas = { ...block.pr_commit_shas, [repo_name]: commit_sha };
    }
    yield;
  }
}

export function* chatTurn(seer: Seer, run: SandboxRun, query: string) {
  begin(run, query);
  yield;
  if (/^open a pull request/i.test(query)) yield* pullRequestTurn(seer, run);
  else if (run.single && seer.codeGeneration) yield* writeCode(seer, run);
  else yield* conclude(run, "I cannot edit code here.");
  yield* finish(seer, run, { gap: false });
}
