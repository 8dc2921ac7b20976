import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { version } from "../../package.json";
import { issues } from "../sandbox/issues.ts";
import { resetRateLimits } from "../sandbox/rate-limits.ts";
import { COUPON_QUESTION } from "../sandbox/seer/state.ts";
import { TEAMMATE_TOKEN, TOKEN } from "../sandbox/world.ts";
import { createFixRig } from "../support/fix-rig.ts";
import { linkPackage } from "../support/node-build.ts";
import { execute } from "../support/process.ts";
import { runProgram } from "../support/program.ts";
import { createRig } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";

describe.each(["node", "bun"])("on %s", (runtime) => {
  test("200 overlapping calls on two clients never cross, and leave the process as it was", async () => {
    const [first, second] = [createRig({ latency: 5 }), createRig({ latency: 5 })];
    // At five a second they would take 20 seconds.
    for (const { sandbox, world } of [first, second]) sandbox.intercept(() => void resetRateLimits(world));
    issues(second.world).find(({ shortId }) => shortId === "SHOP-4K").title = "On the second host";
    const body = `
      const state = () => [JSON.stringify(process.env), fetch, ...process.eventNames().flatMap((name) => process.listeners(name))];
      const before = state();
      const { signal } = new AbortController();
      const clients = [
        createSentrySDK({ url: "${first.sandbox.url}", token: "${TOKEN}", org: "acme", signal }),
        createSentrySDK({ url: "${second.sandbox.url}", token: "${TEAMMATE_TOKEN}", org: "acme", signal }),
      ];
      const calls = Array.from({ length: 200 }, (_, at) => clients[at % 2].issue.view({ issue: "SHOP-4K", fields: "title" }));
      const titles = (await Promise.all(calls)).map(({ title }) => title);
      return { titles, same: state().length === before.length && state().every((each, at) => each === before[at]) };`;
    const env = { SENTRY_URL: undefined, SENTRY_AUTH_TOKEN: undefined };
    const { titles, same } = await runProgram(first, body, { runtime, env });

    expect(same).toBe(true);
    expect(titles.map((title) => title === "On the second host")).toEqual(
      titles.map((_, at) => at % 2 === 1),
    );
    const tokens = ({ sandbox }) => sandbox.requests.map(({ headers }) => headers.get("authorization"));
    expect(tokens(first)).toEqual(Array(100).fill(`Bearer ${TOKEN}`));
    expect(tokens(second)).toEqual(Array(100).fill(`Bearer ${TEAMMATE_TOKEN}`));
  });

  test("a stream ends at `break` or at the signal, and a call at the signal", async () => {
    const body = `
      const stop = new AbortController();
      const sdk = createSentrySDK({ signal: stop.signal });
      const seen = [];
      for await (const log of sdk.log.list({ orgProject: "acme/", follow: true, fields: "message" })) {
        seen.push(log);
        break;
      }
      for await (const log of await sdk.run("log", "list", "acme/", "--follow", "-n", "1")) {
        seen.push(typeof log.message);
        setTimeout(() => stop.abort(), 20);
      }
      return [...seen, await failure(sdk.org.list())];`;
    expect(await runProgram(createRig(), body, { runtime })).toEqual([
      { message: expect.any(String) },
      "string",
      expect.objectContaining({ code: "interrupted", exitCode: 130 }),
    ]);
  });
});

test("a method and `run` give what --json prints, and `text` what a person sees", async () => {
  const rig = createRig();
  const body = `
    const [sdk, forPeople] = [createSentrySDK(), createSentrySDK({ text: true })];
    return [
      await sdk.team.list({ orgProject: "acme/", limit: 1 }),
      await sdk.team.list({ limit: "1", cursor: undefined, fresh: false }, "acme/"),
      await sdk.run("teams", "acme/", "-l", "1"),
      await forPeople.run("teams", "acme/", "-l", "1", "--json"),
      await forPeople.run("teams", "acme/", "-l", "1"),
      await sdk.run("--version"),
    ];`;
  const { json } = await rig.run("team list acme/ -n 1 --json");
  const { stdout } = await rig.run("team list acme/ -n 1");
  expect(await runProgram(rig, body)).toEqual([json, json, json, json, stdout.replace(/\n$/, ""), version]);
});

test("bad calls fail before any request, each with its cause", async () => {
  const rig = createRig();
  const expected = {
    "sdk.issue.list({ limt: 5 })": [2, 'takes no "limt"'],
    "sdk.issue.list({ limit: 0 })": [21, "--limit"],
    "sdk.issue.list({ limit: [1, 2] })": [2, '"limit" must be a number'],
    'sdk.issue.list({ fresh: "no" })': [2, '"fresh" must be a boolean'],
    'sdk.issue.list({ cursor: "next" })': [21, "command line"],
    "sdk.issue.list({ onEvent() {} })": [2, 'takes no "onEvent"'],
    'sdk.issue.list({ orgProject: "acme/" }, "more")': [2, 'Unexpected argument "more"'],
    "sdk.issue.view({})": [2, "Missing <issue>"],
    "sdk.issue.view({}, {})": [2, "must be a string"],
    'sdk.issue.view({ web: true }, "SHOP-4K")': [2, 'takes no "web"'],
    'sdk.issue.fix({ onEvent: 1 }, "SHOP-4K")': [2, '"onEvent" must be a function'],
    'sdk.run("issue", "view", "SHOP-4K", "-w")': [2, "--web` is only for the command line"],
    'sdk.run("mcp")': [2, "`sentry mcp` is only for the command line"],
    'sdk.run("isue")': [2, "Unknown command"],
  };
  const calls = Object.keys(expected).map((call) => `failure(${call})`);
  const failures = await runProgram(rig, `const sdk = createSentrySDK(); return Promise.all([${calls}]);`);
  expect(failures.map(({ exitCode, message }) => [exitCode, message])).toEqual(
    Object.values(expected).map(([code, words]) => [code, expect.stringContaining(words as string)]),
  );
  expect(rig.sandbox.requests).toEqual([]);
});

test("a failure is a SentryError with no escape code in it", async () => {
  const rig = createRig();
  rig.sandbox.intercept(() => Response.json({ detail: "\x1b[31mNo" }, { status: 401 }));
  const body = `
    const error = await createSentrySDK({ token: "t" }).org.view({ org: "acme" }).catch((error) => error);
    return [error instanceof SentryError, { ...error, message: error.message }];`;
  const [isSentryError, error] = await runProgram(rig, body);
  expect(isSentryError).toBe(true);
  expect(error).toMatchObject({ name: "SentryError", code: "token_rejected", exitCode: 12 });
  expect(error.message).toContain("the token option: ␛[31mNo");
  expect(error.stderr).toBe(`Error: ${error.message}\n  ${error.hint}\n`);
});

test("a program watches a fix and answers Seer; without an answer the call still resolves", async () => {
  const rig = createFixRig({ questions: [COUPON_QUESTION] });
  const body = `
    const sdk = createSentrySDK({ org: "acme", cwd: ${JSON.stringify(rig.cwd)} });
    process.chdir("/");
    const unanswered = await sdk.issue.fix({ issue: "SHOP-4K", apply: true });
    const types = new Set();
    const answered = await sdk.issue.fix({
      issue: "SHOP-4K",
      apply: true,
      onEvent: ({ type }) => types.add(type),
      onQuestion: async () => ["Charge the full price"],
    });
    return [unanswered.outcome, answered.outcome, [...types]];`;
  expect(await runProgram(rig, body)).toEqual([
    "needs_input",
    "applied",
    expect.arrayContaining(["progress", "patch"]),
  ]);
  expect(JSON.stringify(rig.seer.heard)).toContain("Charge the full price");
  expect(rig.changes()).toBe(" M src/cart.js\n");
});

test("CommonJS needs no require() of an ES module, and making a client loads no command", async () => {
  const rig = createRig();
  linkPackage(rig.cwd);
  writeFiles(rig.cwd, {
    "hooks.mjs": `
      import { appendFileSync } from "node:fs";
      export const load = (url, context, next) => (appendFileSync("loaded", url + "\\n"), next(url, context));`,
    loaded: "",
    "program.cjs": `
      require("node:module").register("./hooks.mjs", require("node:url").pathToFileURL(__filename));
      const loaded = () => require("node:fs").readFileSync("loaded", "utf8");
      const sdk = require("sentry").default();
      setTimeout(async () => {
        const atFirst = loaded();
        const { slug } = await sdk.org.view({ org: "acme" });
        console.log(JSON.stringify({ exports: Object.keys(require("sentry")).sort(), atFirst, slug, later: loaded() }));
      }, 50);`,
  });
  const { stdout } = await execute(
    ["node", "--no-experimental-require-module", join(rig.cwd, "program.cjs")],
    rig,
  );
  const { later, ...rest } = JSON.parse(stdout);
  expect(rest).toEqual({ exports: ["SentryError", "createSentrySDK", "default"], atFirst: "", slug: "acme" });
  expect(later).toContain("runner.js");
  expect(later).not.toMatch(/pi-coding-agent|@sentry|chunks\/fix-/);
});
