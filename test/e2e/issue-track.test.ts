import { expect, test } from "bun:test";
import { dropped } from "../sandbox/outcomes.ts";
import { linkCommit, linkRequest } from "../sandbox/resolution.ts";
import { reply } from "../sandbox/route.ts";
import { sessions } from "../sandbox/sessions.ts";
import { addTrace, telemetry } from "../sandbox/telemetry.ts";
import { runUnderSdk } from "../support/real-sdk.ts";
import { ago, createShippingRig, everyHour, shipped } from "../support/shipping.ts";

test("after a release one fix is confirmed, one has regressed, and one is too quiet to tell", async () => {
  const { rig, issue, fix, version } = shipped();
  const [back, rare] = [
    rig.errors("No tax", rig.old, everyHour(60, 24)),
    rig.errors("No coupon", rig.old, [300, 90]),
  ];
  rig.commit(23, `fix(cart): guard both\n\nFixes ${back.shortId}\nRefs ${rare.shortId}, JIRA-12`);
  const next = rig.release(22, "1.2.0");
  rig.traffic(version, everyHour(24, 22));
  rig.traffic(next, everyHour(22, 0));
  rig.errors("No tax", next, [3, 2]);
  rig.errors("No total", rig.old, [5]);

  const { code, json, error } = await rig.run("issue track --json --exit-status");
  expect(json).toMatchObject([
    { issue: back.shortId, stage: "regressed", release: next, events_since: 2 },
    {
      issue: issue.shortId,
      stage: "confirmed",
      commit: fix,
      pr_url: null,
      release: version,
      events_since: 0,
      new_issues: [],
    },
    { issue: rare.shortId, stage: "released", reason: expect.stringContaining("too little to tell") },
  ]);
  expect(json[1].expected).toBeWithin(23, 25);
  expect({ code, error }).toMatchObject({ code: 64, error: { message: `Regressed: ${back.shortId}.` } });
  expect(rig.sandbox.requests.filter(({ method }) => method !== "GET")).toEqual([]);

  for (const columns of [80, 140]) {
    const screen = rig.terminal("issue track", { columns });
    expect(await screen.exited()).toBe(0);
    expect(screen.text()).toMatch(
      /✓ confirmed .*No total\n.*[▂-█]{9}│[▁-█]+ now · peak \d in 3h\n +0 events in 2,400 sessions; the old rate would have given 2\d\.\s+Older\s+releases/,
    );
    expect(
      Math.max(
        ...screen
          .text()
          .split("\n")
          .map(({ length }) => length),
      ),
    ).toBeLessThanOrEqual(columns);
  }
});

test("a fix is released with the first session that the real SDK sends, and regresses with its event", async () => {
  const rig = createShippingRig();
  const program = { "main.mjs": "if (process.env.FAIL) null.total;" };
  rig.commit(3, "Add the program", program);
  const run = (env) => runUnderSdk(rig, "main.mjs", { env });
  const { issue } = await run({ FAIL: "1" });
  const env = { SENTRY_RELEASE: rig.commit(0, `Guard it\n\nFixes ${issue.shortId}`) };
  expect((await rig.track())[issue.shortId]).toMatchObject({
    stage: "merged",
    release: null,
    events_since: null,
  });

  await Promise.all([run(env), run(env)]);
  expect((await rig.track())[issue.shortId]).toMatchObject({
    stage: "released",
    release: env.SENTRY_RELEASE,
    traffic: { unit: "session", count: 2 },
  });
  await run({ ...env, FAIL: "1" });
  expect((await rig.track())[issue.shortId]).toMatchObject({ stage: "regressed", events_since: 1 });
});

test("Sentry's silences fool neither way: an event without a release, and a commit on an abandoned branch", async () => {
  const { rig, issue, version, row } = shipped();
  rig.traffic(version, everyHour(24, 0));
  expect((await rig.run(`release set-commits acme/${version} --local`)).code).toBe(0);
  rig.errors("No total", rig.old, [4]);
  expect({ status: issue.status, ...(await row()) }).toMatchObject({
    status: "resolved",
    stage: "confirmed",
  });

  rig.errors("No total", undefined, [3]);
  expect({ status: issue.status, ...(await row()) }).toMatchObject({
    status: "resolved",
    stage: "released",
    reason: expect.stringContaining("But 1 event came with no release"),
  });

  linkCommit(rig.world, "acme", { id: "f".repeat(40), message: `Fixes ${issue.shortId}` });
  rig.errors("No total", version, [2]);
  expect({ status: issue.status, ...(await row()) }).toMatchObject({
    status: "resolved",
    stage: "regressed",
  });
});

test("a release resolves and an event reopens as in Sentry, and sending the commits again hides no regression", async () => {
  const { rig, issue, fix, version, row } = shipped();
  const byRequest = rig.errors("No tax", rig.old, [50]);
  const squash = rig.commit(10, "A title without the line (#4)");
  linkRequest(rig.world, byRequest, "4", "merged", squash);
  const next = rig.release(9, "1.2.0");
  const commits = [{ id: fix, message: `Fixes ${issue.shortId}` }, { id: squash }];
  const setCommits = () =>
    rig.run(`api organizations/acme/releases/${next}/ -X PUT --input -`, {
      stdin: JSON.stringify({ commits }),
    });
  await setCommits();
  expect(issue).toMatchObject({ statusDetails: { inRelease: next } });
  expect(byRequest).toMatchObject({ statusDetails: { inRelease: next } });

  // Sentry takes this release for one without the fix. Git knows better.
  rig.errors("No total", version, [5]);
  expect({ status: issue.status, ...(await row()) }).toMatchObject({
    status: "resolved",
    stage: "regressed",
  });
  rig.errors("No total", next, [4]);
  expect(issue).toMatchObject({ status: "unresolved", substatus: "regressed" });
  await setCommits();
  expect({ status: issue.status, ...(await row()) }).toMatchObject({ status: "resolved", events_since: 2 });
});

test("a silence that dropped errors could explain confirms nothing, but a filter that was always there is no bar", async () => {
  const { rig, version, row } = shipped();
  const drop = (outcome: string, reason: string, hours: number[], more = {}) => {
    const same = { org: "acme", project: "shop", category: "error", outcome, reason, count: 3, ...more };
    dropped(rig.world).push(...hours.map((each) => ({ ...same, at: ago(each) })));
  };
  const isStats = ({ path }) => path.endsWith("/stats_v2/");
  const doubted = (words: string) => ({ stage: "released", reason: expect.stringContaining(words) });
  await row();
  expect(rig.sandbox.requests.filter(isStats)).toEqual([]);

  rig.traffic(version, everyHour(24, 0));
  drop("filtered", "browser-extensions", everyHour(400, 0));
  drop("rate_limited", "span_usage_exceeded", everyHour(24, 0), { category: "span" });
  expect(await row()).toMatchObject({ stage: "confirmed" });
  expect(rig.sandbox.requests.filter(isStats)).toHaveLength(1);

  drop("rate_limited", "error_usage_exceeded", everyHour(24, 0));
  expect(await row()).toMatchObject(doubted("(rate_limited: error_usage_exceeded)"));
  // So many rows that Sentry leaves the last of them out.
  dropped(rig.world).length = 0;
  for (let index = 0; index < 30; index++) drop("invalid", `reason_${index}`, everyHour(360, 0));
  drop("filtered", "error-message", everyHour(24, 0));
  expect(await row()).toMatchObject(doubted("whether it dropped errors"));
  rig.sandbox.intercept((request) => (isStats(request) ? reply(403) : undefined));
  expect(await row()).toMatchObject(doubted("whether it dropped errors"));
});

test("only the named environment's events and traffic count", async () => {
  const { rig, version, row } = shipped();
  rig.traffic(version, everyHour(24, 0), 100, "staging");
  rig.errors("No total", version, [2], { environment: "staging" });
  expect(await row("--environment staging")).toMatchObject({ stage: "regressed" });
  expect(await row("acme/shop --environment production")).toMatchObject({
    stage: "released",
    reason: "No session has come from a release that holds it yet.",
  });
});

test("without sessions spans are the traffic, and with neither nothing is confirmed", async () => {
  const { rig, version, row } = shipped();
  sessions(rig.world).length = 0;
  telemetry(rig.world).spans.length = 0;
  expect(await row()).toMatchObject({ stage: "released", expected: null, traffic: null });
  for (const hours of everyHour(110, 0)) {
    const root = { op: "http.server", description: "GET /", duration: 5 };
    addTrace(rig.world, { at: ago(hours), release: hours > 24 ? rig.old : version, root });
  }
  expect(await row()).toMatchObject({ stage: "confirmed", traffic: { unit: "request", count: 24 } });
});

test("on GlitchTip a regression is known, and silence proves nothing", async () => {
  const { rig, version, row } = shipped({ as: "glitchtip" });
  rig.errors("No total", rig.old, [4]);
  expect(await row(`--release ${version}`)).toMatchObject({ stage: "released", expected: null, chart: null });
  rig.errors("No total", version, [3]);
  expect(await row()).toMatchObject({ stage: "regressed", release: version, events_since: 1 });

  rig.commit(2, `Fixes ${rig.errors("No tax", rig.old, [9]).shortId}`);
  const { stdout, stderr } = await rig.run("issue track");
  expect(stdout).toContain("No release is known to hold it yet.");
  expect(stderr).not.toContain("Warning");
});

test("an issue that is no error is counted by its tag, and is never confirmed", async () => {
  const { rig, issue, version, row } = shipped();
  issue.issueCategory = "db_query";
  rig.traffic(version, everyHour(24, 0));
  rig.errors("No total", rig.old, [4]);
  expect(await row()).toMatchObject({ stage: "released" });
  rig.errors("No total", version, [3]);
  expect(await row()).toMatchObject({ stage: "regressed", events_since: 1 });
});

test("a new issue in the fix's lines is named, though they have moved, and one elsewhere is not", async () => {
  const rig = createShippingRig();
  const lines = Array.from({ length: 20 }, (_, index) => `const total${index} = cart.sum(${index});`);
  rig.commit(90, "Add the cart", { "src/cart.js": lines.join("\n") });
  const { shortId } = rig.errors("No total", rig.old, [50]);
  rig.commit(26, `Fixes ${shortId}`, {
    "src/cart.js": lines.with(4, "const total4 = cart?.sum(4);").join("\n"),
  });
  const version = rig.release(24, "1.1.0");
  const failingAt = (name: string, line: number, hours: number) => {
    const frames = [
      { filename: "/app/src/cart.js", lineno: line + 40, context_line: lines[line], in_app: true },
    ];
    return rig.errors(name, version, [hours], {
      exception: { values: [{ type: name, stacktrace: { frames } }] },
    });
  };
  const [moved] = [failingAt("Moved", 5, 3), failingAt("Elsewhere", 15, 3), failingAt("Earlier", 5, 40)];
  expect((await rig.track())[shortId].new_issues).toEqual([moved.shortId]);
});
