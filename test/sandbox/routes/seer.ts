import { issueOf } from "../issues.ts";
import { type Call, EVENT_READ, EVENT_WRITE, forbidden, ORG_READ, reply, route } from "../route.ts";
import { pullRequestTurn } from "../seer/publishing.ts";
import { change, createRun, queueTurn, read, type SandboxRun } from "../seer/run.ts";
import { seer } from "../seer/state.ts";
import { chatTurn, firstTurn, stepTurn } from "../seer/turns.ts";
import { hasSeerTrial } from "../trials.ts";

const STEPS = ["root_cause", "solution", "code_changes", "open_pr", "pr_iteration", "coding_agent_handoff"];
const AUTOFIX = "/organizations/:org/issues/:issue/autofix/";

const REFUSALS = {
  hidden: "AI features are disabled for this organization.",
  not_enabled: "Seer is not enabled.",
  self_hosted: "Seer is not available on this installation.",
};

const NO_RUN_ID = { finding: /run_id/, reason: "The integer id is deprecated, and may be left out." };
const ERRATA = [
  NO_RUN_ID,
  { finding: /user_context must NOT have more than 1000/, reason: "Newer servers take 10,000 characters." },
];

const ids = ({ state: { run_id, sentry_run_id, feature_id } }: SandboxRun) => ({
  run_id,
  sentry_run_id,
  feature_id,
});
const served = ({ world }: Call, state) =>
  seer(world).numbersRuns ? state : { ...state, run_id: undefined };
const latestRun = (call: Call) => seer(call.world).runs.findLast((run) => run.issueId === issueOf(call).id);

/** Only the GET names the cause. */
function checkAccess({ world, org, request }: Call): void {
  const { access } = seer(world);
  if (access === "no_route") throw reply(404);
  if (access === "no_service") throw reply(500, { detail: "Internal Error" });
  if (access === "on" || (access === "not_enabled" && hasSeerTrial(world, org.slug))) return;
  if (request.method === "POST") throw forbidden();
  throw reply(403, { detail: REFUSALS[access] });
}

function findRun({ world }: Call, id: string | number): SandboxRun {
  const run = seer(world).runs.find(({ state }) =>
    [String(state.run_id), state.sentry_run_id].includes(String(id)),
  );
  if (!run) throw reply(404, { session: null });
  return run;
}

function ownRun(call: Call): SandboxRun {
  const run = findRun(call, call.params.run);
  if (run.owner !== call.token.user?.id) throw reply(403, { detail: "This run belongs to another user." });
  return run;
}

function checkCredits({ world }: Call): void {
  if (seer(world).refusal !== "seer_out_of_credits") return;
  throw reply(402, {
    detail: "Out of credits.",
    code: "seer_out_of_credits",
    denialReason: "not_enough_credits",
  });
}

function checkIdle(run: SandboxRun): void {
  if (run.state.status !== "processing") return;
  throw reply(409, { detail: "A step is already running.", code: "run_in_flight", ...ids(run) });
}

function start(call: Call): SandboxRun {
  const settings = seer(call.world);
  const { refusal } = settings;
  if (refusal === "no_budget" && !hasSeerTrial(call.world, call.org.slug))
    throw reply(402, "No budget for Seer Autofix.");
  if (refusal === "seer_out_of_quota")
    throw reply(402, { detail: "No budget for Seer Autofix.", code: refusal });
  if (refusal === "scm_integration_required" || refusal === "repos_not_linked") {
    throw reply(409, { detail: "Seer needs to be set up.", code: refusal });
  }
  const run = createRun(settings, {
    issueId: issueOf(call).id,
    owner: call.token.user?.id,
    stoppingPoint: call.body.stopping_point,
    referrer: call.body.referrer,
  });
  queueTurn(run, firstTurn(settings, run));
  return run;
}

function proceed(call: Call, run: SandboxRun, step: string): SandboxRun {
  const settings = seer(call.world);
  const { insert_index } = call.body;
  if (run.issueId !== issueOf(call).id || (run.single && step !== "open_pr")) throw reply(404);
  checkIdle(run);
  if (!settings.codeGeneration && step === "open_pr")
    throw reply(403, { detail: "Code generation is disabled." });
  if (!settings.codeGeneration && step === "code_changes") throw forbidden();
  if (
    insert_index !== undefined &&
    Object.keys({ ...run.state.repo_pr_states, ...run.state.coding_agents }).length > 0
  ) {
    throw reply(409, { detail: "Cannot redo a step after a pull request or a coding agent." });
  }
  // A step that is posted during a gap is queued behind the server's own, and so runs twice.
  change(settings, run, () => {
    run.state.blocks = run.state.blocks.slice(0, insert_index);
    queueTurn(run, step === "open_pr" ? pullRequestTurn(settings, run) : stepTurn(settings, run, step));
  });
  return run;
}

function trigger(call: Call) {
  const settings = seer(call.world);
  call.body ??= {};
  const { user_context, stopping_point, sentry_run_id, run_id } = call.body;
  const step = stopping_point ? "root_cause" : (call.body.step ?? "root_cause");
  checkAccess(call);
  if (!STEPS.includes(step)) throw reply(400, { step: [`"${step}" is not a valid choice.`] });
  if (typeof run_id === "string") throw reply(400, { run_id: ["A valid integer is required."] });
  if ([...(user_context ?? "")].length > settings.longestContext) {
    throw reply(400, {
      user_context: [`Ensure this field has no more than ${settings.longestContext} characters.`],
    });
  }
  const id = sentry_run_id ?? run_id;
  if (id === undefined && STEPS.indexOf(step) > 2) throw reply(400, { detail: `${step} needs a run id.` });
  checkCredits(call);
  const run = id === undefined ? start(call) : proceed(call, findRun(call, id), step);
  if (user_context) settings.heard.push(user_context);
  return reply(202, served(call, ids(run)));
}

export default [
  route(`POST ${AUTOFIX}`, { scopes: EVENT_WRITE, errata: ERRATA }, trigger),

  route(`GET ${AUTOFIX}`, { scopes: EVENT_READ }, (call) => {
    checkAccess(call);
    issueOf(call);
    const run = latestRun(call);
    return { autofix: run ? served(call, read(seer(call.world), run)) : null };
  }),

  route("GET /projects/:org/:project/seer/preferences/", { scopes: EVENT_READ }, ({ world }) => {
    const { automation, handOff } = seer(world);
    const automation_handoff = handOff
      ? { handoff_point: "root_cause", target: handOff, integration_id: 61, auto_create_pr: true }
      : null;
    return { preference: { automated_run_stopping_point: automation, automation_handoff } };
  }),

  route(`GET ${AUTOFIX}setup/`, { scopes: EVENT_READ }, (call) => {
    checkAccess(call);
    issueOf(call);
    const { refusal } = seer(call.world);
    const missing = refusal === "scm_integration_required";
    return {
      integration: { ok: !missing, reason: missing ? "integration_missing" : null },
      billing: { hasAutofixQuota: refusal !== "no_budget" && refusal !== "seer_out_of_quota" },
      seerReposLinked: !missing && refusal !== "repos_not_linked",
      autofixEnabled: false,
      setupAcknowledgement: { orgHasAcknowledged: true, userHasAcknowledged: true },
    };
  }),

  route("GET /organizations/:org/seer/explorer-chat/:run/", { scopes: ORG_READ }, (call) => {
    const run = ownRun(call);
    const { coding_agents, sentry_run_id, feature_id, ...session } = read(seer(call.world), run);
    return { session: { ...session, owner_user_id: Number(run.owner) }, sentry_run_id };
  }),

  route("POST /organizations/:org/seer/explorer-chat/:run/", { scopes: ORG_READ }, (call) => {
    const settings = seer(call.world);
    const run = ownRun(call);
    if (!call.body?.query?.trim()) throw reply(400, { query: ["This field may not be blank."] });
    checkCredits(call);
    checkIdle(run);
    settings.heard.push(call.body.query);
    change(settings, run, () => queueTurn(run, chatTurn(settings, run, call.body.query)));
    return ids(run);
  }),

  route("POST /organizations/:org/seer/explorer-update/:run/", { scopes: ORG_READ }, (call) => {
    const settings = seer(call.world);
    const run = ownRun(call);
    const payload = call.body?.payload;
    if (!payload) throw reply(400, { error: "Need a body with a payload" });
    // Sentry checks nothing here, and passes Seer's refusal on as its own error.
    if (payload.type !== "user_input_response" || payload.input_id !== run.state.pending_user_input?.id) {
      throw reply(500, { detail: "Internal Error" });
    }
    settings.heard.push(payload.response_data);
    change(settings, run, () => {
      run.state.pending_user_input = null;
      run.askedAt = performance.now();
    });
    return reply(202, { run_id: run.state.run_id });
  }),
];
