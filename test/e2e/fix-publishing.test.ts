// Sentry's hook can push a pull request or launch an agent after any step. The rig's audit fails a test in which it does so unasked.
import { describe, expect, test } from "bun:test";
import { reply } from "../sandbox/route.ts";
import { settle } from "../sandbox/seer/run.ts";
import { COUPON_QUESTION } from "../sandbox/seer/state.ts";
import { addAutomatedRun } from "../sandbox/seer/turns.ts";
import { TEAMMATE_TOKEN } from "../sandbox/world.ts";
import { createFixRig } from "../support/fix-rig.ts";
import { connectMcp } from "../support/mcp.ts";
import { runProgram } from "../support/program.ts";
import { FIXED_CART } from "../support/shop.ts";
import { KEYS } from "../support/terminal.ts";

const PULL_REQUEST = "https://git.example.com/acme/shop/pull/42";
const HAND_OFF = { handOff: "cursor_background_agent" };
const RETRYING = ["--verify", "false", "--attempts", "3"];

function createAutomatedRig(script = {}, stoppingPoint = "open_pr") {
  const rig = createFixRig({ automation: stoppingPoint, ...script });
  addAutomatedRun(rig.seer, stoppingPoint);
  return rig;
}

const hidePreferences = (rig) =>
  rig.sandbox.intercept(({ path }) => (path.endsWith("/seer/preferences/") ? reply(404) : undefined));

describe("the audit", () => {
  const START = { stopping_point: "open_pr" };
  const PATH = "organizations/acme/issues/7001234/autofix/";
  const API = ["api", PATH, "--method", "POST", "--data", JSON.stringify(START)];

  function expectFailure(rig, what: string) {
    expect(rig.audit).toThrow(new RegExp(`${what}.*without --pr`));
    rig.seer.published.length = 0;
  }

  test.each([
    ["pushed to a pull request", {}],
    ["launched an external agent", HAND_OFF],
  ])("fails where a run %s after the command had ended", async (what, script) => {
    const rig = createFixRig(script);
    await rig.run(API);
    expect(rig.seer.published).toEqual([]);
    expectFailure(rig, what);
  });

  test("does not take one call's --pr for another's", async () => {
    const rig = createFixRig();
    await rig.fix(["--pr"]);
    rig.audit();
    await rig.terminal(API).exited();
    expectFailure(rig, "Run 7311 pushed");
  });

  test("does not take a no, or a prompt that is only on show, for a yes", async () => {
    const rig = createFixRig();
    const screen = rig.terminal("issue fix acme/SHOP-4K");
    await screen.waitFor("Skip");
    await rig.run(API);
    screen.type(KEYS.up + KEYS.enter);
    await screen.exited();
    expectFailure(rig, "Run 7311 pushed");
  });
});

describe("a run that automation began with open_pr", () => {
  test("is read and applied freely, and no failing revision is pushed, even with --pr", async () => {
    const rig = createAutomatedRig();
    const { code, json, error } = await rig.fix(RETRYING);
    expect(code).toBe(48);
    expect(json.outcome).toBe("verify_failed");
    expect(error.code).toBe("would_publish");
    expect(rig.changes()).toBe("");
    expect(error.hint).toMatch(/--force[\s\S]*--pr/);
    expect((await rig.fix([...RETRYING, "--pr"])).code).toBe(48);
    expect((await rig.fix(["--apply"])).json).toMatchObject({ outcome: "applied", pr_urls: [PULL_REQUEST] });
    expect(rig.posts()).toEqual([]);
  });

  // With `automation`, the project has forbidden pull requests since.
  test.each([
    ["fix", { ending: "error", automation: "code_changes" }],
    ["fix", { ending: "error", flow: "single", automation: "code_changes" }],
    ["fix --instruction Again", { automation: "root_cause" }],
    ["fix --instruction Again", { fixes: [[]], automation: "code_changes" }],
    ["fix --answer Yes", { questions: [COUPON_QUESTION], automation: "code_changes" }],
    ["plan", { refusal: "seer_out_of_credits" }],
    ["explain", { ending: "early_error" }],
  ])("is not carried on by %s: %j", async (words, script) => {
    const rig = createAutomatedRig(structuredClone(script));
    rig.seer.refusal = undefined;
    const { code, error } = await rig.run(`issue ${words} acme/SHOP-4K --json`);
    expect({ code, hint: error.hint, posts: rig.posts() }).toEqual({
      code: 48,
      hint: expect.stringMatching(/--force[\s\S]*--pr/),
      posts: [],
    });
  });

  test("is not carried on where the project's settings cannot be read", async () => {
    const rig = createAutomatedRig({ ending: "error" });
    hidePreferences(rig);
    expect((await rig.fix()).code).toBe(48);
  });

  test("goes on with --pr, and --force starts one that publishes nothing", async () => {
    const rig = createAutomatedRig({ ending: "error" });
    expect((await rig.fix(["--pr"])).json).toMatchObject({ run_id: 7310, pr_urls: [PULL_REQUEST] });
    const { json } = await rig.fix([...RETRYING, "--force"]);
    expect(json).toMatchObject({ run_id: 7311, pr_urls: [], verification: { attempts: 3 } });
  });

  test.each([
    ["y", 0, 1],
    [KEYS.enter, 48, 0],
  ])("is asked about at a terminal (%j)", async (key, exit, pushes) => {
    const rig = createAutomatedRig({ ending: "error" });
    const screen = rig.terminal("issue fix acme/SHOP-4K --apply");
    await screen.waitFor("Yes");
    screen.type(key);
    expect(await screen.exited()).toBe(exit);
    settle(rig.seer.runs[0]);
    expect(rig.seer.published).toHaveLength(pushes);
  });

  test("is held back from a tool and from a program too, until they give pr", async () => {
    const rig = createAutomatedRig();
    const values = { issue: "acme/SHOP-4K", instruction: "Again" };
    const { call } = await connectMcp(rig, ["--allow-write"]);
    expect(JSON.stringify(await call("issue_fix", values))).toContain("would_publish");
    const fix = (more: string) => `createSentrySDK().issue.fix({ ...${JSON.stringify(values)}, ${more} })`;
    expect(await runProgram(rig, `return failure(${fix("")});`)).toMatchObject({ exitCode: 48 });
    expect(rig.posts()).toEqual([]);
    expect((await call("issue_fix", { ...values, pr: true })).structuredContent.pr_urls).toEqual([
      PULL_REQUEST,
    ]);
    expect((await runProgram(rig, `return ${fix("pr: true")};`)).pr_urls).toEqual([PULL_REQUEST]);
  });
});

test("an automated run in a project that allows no pull requests is carried on", async () => {
  const rig = createAutomatedRig({ automation: "code_changes" }, "root_cause");
  expect((await rig.fix()).json.outcome).toBe("ready");
});

test("a teammate's run is carried on until it has a pull request, which the hook may have opened", async () => {
  const rig = createFixRig({ automation: "open_pr" });
  const teammate = { env: { SENTRY_AUTH_TOKEN: TEAMMATE_TOKEN, SENTRY_CONFIG_DIR: rig.tmp } };
  await rig.run("issue explain acme/SHOP-4K", teammate);
  expect((await rig.fix()).json.outcome).toBe("ready");
  await rig.fix(["--pr"], teammate);
  expect((await rig.fix(["--instruction", "Again"])).code).toBe(48);
});

describe("a project that hands off to an agent", () => {
  test.each(["stepwise", "single"])("gets Seer's own patch and plan: %s", async (flow) => {
    const rig = createFixRig({ ...HAND_OFF, flow });
    expect((await rig.fix(["--apply"])).code).toBe(0);
    expect(rig.read()).toEqual(FIXED_CART);
    const { code, json } = await rig.run("issue plan acme/SHOP-4K --force --json");
    expect(code).toBe(0);
    expect(json.solution === null).toEqual(flow === "single");
  });

  test("launches none where its settings cannot be read", async () => {
    const rig = createFixRig(HAND_OFF);
    hidePreferences(rig);
    expect((await rig.fix()).json.outcome).toBe("ready");
  });

  test("has a run that was handed off carried on to Seer's own patch", async () => {
    const rig = createAutomatedRig(HAND_OFF, "code_changes");
    rig.seer.runs[0].state.coding_agents.a1.results = [{ pr_url: "https://git.example.com/other" }];
    const { json, stderr } = await rig.fix();
    expect(json.outcome).toBe("ready");
    expect(json.pr_urls).toEqual([]);
    expect(rig.seer.published).toHaveLength(1);
    expect(stderr).toContain("https://agents.example.com/a1");
  });

  test("does not have a failed root cause tried again, which would launch it", async () => {
    const rig = createAutomatedRig({ ...HAND_OFF, ending: "early_error" }, "solution");
    const { code, error } = await rig.fix();
    expect({ code, message: error.message }).toEqual({
      code: 48,
      message: expect.stringContaining("external agent"),
    });
  });
});

test("a run that a script began for a pull request, and that failed on the way, is not carried on", async () => {
  const rig = createFixRig({ ending: "error" });
  const start =
    "api organizations/acme/issues/7001234/autofix/ -X POST -F stopping_point=open_pr -F referrer=api.cli";
  await rig.run(start, { env: { SENTRY_AUTH_TOKEN: TEAMMATE_TOKEN } });
  settle(rig.seer.runs[0]);
  expect((await rig.fix(["--verify", "false"])).code).toBe(48);
  expect(rig.posts()).toHaveLength(1);
});

test("a run whose start got no answer is still known to be our own", async () => {
  const rig = createFixRig({ flow: "single", handOff: "claude_code_agent" });
  rig.sandbox.intercept(async ({ method }, serve) => {
    if (method !== "POST" || rig.seer.runs.length > 0) return undefined;
    await serve();
    return new Response("", { status: 504 });
  });
  expect((await rig.fix()).json.outcome).toBe("ready");
  expect(rig.seer.runs).toHaveLength(1);
});
