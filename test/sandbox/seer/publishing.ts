// The two ways in which a run's work leaves Sentry. Each is noted, for the rig's audit.
import { addBlock, type SandboxRun } from "./run.ts";
import type { Seer } from "./state.ts";

export function handOff(seer: Seer, { state, askedAt }: SandboxRun) {
  const id = `a${Object.keys(state.coding_agents).length + 1}`;
  seer.published.push({ what: `Run ${state.run_id} launched an external agent`, askedAt });
  state.coding_agents[id] = {
    id,
    status: "running",
    provider: seer.handOff,
    name: "Cursor",
    agent_url: `https://agents.example.com/${id}`,
    started_at: state.updated_at,
    results: [],
  };
}

function mark(seer: Seer, run: SandboxRun, lastEdit, pr_commit_shas) {
  if (seer.marksPush === "edit") lastEdit.pr_commit_shas = { ...lastEdit.pr_commit_shas, ...pr_commit_shas };
  else if (seer.marksPush === "later") addBlock(run, { role: "tool_use" }, { pr_commit_shas });
  else
    addBlock(run, { role: "tool_use" }, { tool_results: [null, { structuredContent: { pr_commit_shas } }] });
}

export function* pullRequestTurn(seer: Seer, run: SandboxRun) {
  const { state, askedAt } = run;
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
    seer.published.push({ what: `Run ${state.run_id} pushed to a pull request in ${repo_name}`, askedAt });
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
      mark(seer, run, block, { [repo_name]: commit_sha });
    }
    yield;
  }
}
