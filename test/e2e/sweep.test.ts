import { expect, test } from "bun:test";
import { createHash } from "node:crypto";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { issues } from "../sandbox/issues.ts";
import { countRequest, seerClock } from "../sandbox/rate-limits.ts";
import { COUPON_QUESTION } from "../sandbox/seer/state.ts";
import { addAutomatedRun } from "../sandbox/seer/turns.ts";
import { ALL_SCOPES } from "../sandbox/world.ts";
import { decline, edit } from "../support/agent.ts";
import {
  createSweepRig,
  idOf,
  mendPart,
  outcomesOf,
  partAsked,
  partOf,
  partPatch,
} from "../support/backlog.ts";
import { confined } from "../support/confinement.ts";
import { until } from "../support/fix-rig.ts";
import { createGate } from "../support/gate.ts";
import { runProgram } from "../support/program.ts";
import { ROOT } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";
import { seerPatch } from "../support/seer-diff.ts";
import { KEYS } from "../support/terminal.ts";

type SweepRig = ReturnType<typeof createSweepRig>;

const LOCAL = ["--engine", "local"];
const NOTHING_WORSE = ["--verify", "! grep -r worse src"];

/** Leaves work of every kind about, and gives what a sweep must not change. */
function makeDirty(rig: SweepRig) {
  writeFiles(rig.cwd, { [partOf(2)]: "stashed\n" });
  rig.git("stash", "--quiet");
  writeFiles(rig.cwd, { [partOf(1)]: "staged\n" });
  rig.git("add", "--all");
  writeFiles(rig.cwd, { [partOf(1)]: "edited\n", "notes.txt": "mine\n" });
  const files = [
    ".git/index",
    ".git/HEAD",
    ".git/refs/heads/main",
    ".git/logs/refs/stash",
    "notes.txt",
    partOf(1),
    partOf(2),
  ];
  return () => files.map((file) => readFileSync(join(rig.cwd, file)));
}

test("with Seer, each issue ends in its own way, the user's work is untouched, and a second sweep is free", async () => {
  const rig = createSweepRig(8);
  const snapshot = makeDirty(rig);
  const before = snapshot();
  Object.assign(rig.seer.byIssue, {
    [idOf(2)]: { fixes: [[partPatch(1)]] },
    [idOf(3)]: { fixes: [[partPatch(3)]], questions: [COUPON_QUESTION] },
    [idOf(4)]: { ending: "stop" },
    [idOf(5)]: { fixes: [[partPatch(5, "worse\n")]] },
    [idOf(6)]: { fixes: [[seerPatch("acme/shop", partOf(6), "other\n", "mended\n")]] },
    [idOf(7)]: { fixes: [[partPatch(7, "worse\n")], [partPatch(7)]] },
  });
  // Going on with this run could open a pull request.
  rig.seer.automation = "open_pr";
  addAutomatedRun(rig.seer, "root_cause", idOf(8));

  const flags = [...NOTHING_WORSE, "--attempts", "2", "--limit", "8"];
  const first = await rig.sweep(flags);
  const unfixed = ["needs_input", "no_fix", "verify_failed", "conflict"];
  expect(first.code).toBe(0);
  expect(outcomesOf(first)).toEqual(["committed", "committed", ...unfixed, "committed", "failed"]);
  const [one, two, parked, , , , revised, refused] = first.json.issues;
  expect({ branch: two.branch, commit: two.commit }).toEqual({
    branch: one.branch,
    commit: rig.git("rev-parse", one.branch),
  });
  expect(rig.branches()).toEqual([one.branch, "sentry/SHOP-7"]);
  expect(
    rig
      .git("log", "--format=%B", `main..${one.branch}`)
      .match(/^Fixes.*/gm)
      .sort(),
  ).toEqual(["Fixes SHOP-1", "Fixes SHOP-2"]);
  expect(rig.git("diff", "--name-only", "main", revised.branch)).toBe(partOf(7));
  expect(parked.error.hint).toContain("sentry issue fix acme/SHOP-3 --answer");
  expect(refused.error.code).toBe("would_publish");

  const paid = rig.sandbox.sent(/^POST/).length;
  const second = await rig.sweep(flags);
  expect(outcomesOf(second)).toEqual(["skipped", "skipped", ...unfixed, "skipped", "failed"]);
  expect(rig.sandbox.sent(/^POST/).length).toEqual(paid);
  expect(rig.leftovers()).toEqual([]);
  expect(snapshot()).toEqual(before);
});

test("with the user's model, the same holds, and the tokens are summed", async () => {
  const rig = createSweepRig(5);
  const snapshot = makeDirty(rig);
  const before = snapshot();
  const own = {
    2: edit(partOf(1), "broken", "mended"),
    3: decline(),
    4: edit(partOf(4), "broken", "worse"),
  };
  rig.answer((asked) => (asked.results.length === 0 && own[partAsked(asked)]) || mendPart(asked));

  const first = await rig.sweep([...LOCAL, ...NOTHING_WORSE]);
  expect(outcomesOf(first)).toEqual(["committed", "committed", "no_fix", "verify_failed", "committed"]);
  expect(rig.branches()).toEqual([first.json.issues[1].branch, "sentry/SHOP-5"]);
  const paid = rig.asked.length;
  expect(first.json.usage).toMatchObject({ input_tokens: paid * 1000, output_tokens: paid * 50 });

  const second = await rig.run(["issue", "sweep", "acme/shop", ...LOCAL, ...NOTHING_WORSE]);
  expect(second.stdout).toMatch(/SHOP-4 +✗ verify failed[\s\S]*--retry asks again/);
  expect(rig.asked.length).toEqual(paid);
  expect(rig.leftovers()).toEqual([]);
  expect(snapshot()).toEqual(before);

  rig.answer();
  const third = await rig.sweep([...LOCAL, ...NOTHING_WORSE, "--retry"]);
  expect(outcomesOf(third)).toEqual(["skipped", "skipped", "committed", "committed", "skipped"]);
});

test.each(["seer", "local"])(
  "after kill -9, a sweep with %s goes on and pays for nothing twice",
  async (engine) => {
    const rig = createSweepRig(2);
    rig.answer();
    const gate = createGate();
    const verify = `! grep -rq mended src || ${gate.wait}`;
    const flags = ["--engine", engine, "--verify", verify, "--instruction", "Be brief", ...gate.flags];
    const child = rig.spawn(["issue", "sweep", "acme/shop", ...flags]);
    let said = "";
    for await (const chunk of child.stderr) {
      said += Buffer.from(chunk);
      if (said.match(/checking/g)?.length === 2) break;
    }
    await gate.reached();
    child.kill("SIGKILL");
    await child.exited;
    expect(rig.leftovers()).not.toEqual([]);
    gate.open();

    const paid = rig.sandbox.sent(/^POST/).length;
    expect(outcomesOf(await rig.sweep(flags))).toEqual(["committed", "committed"]);
    expect(rig.sandbox.sent(/^POST/).length).toEqual(paid);
    expect(rig.leftovers()).toEqual([]);
  },
);

test("a run that Seer is still working on is left on Ctrl+C, and picked up", async () => {
  const rig = createSweepRig(2);
  rig.seer.frozen = true;
  const child = rig.spawn("issue sweep acme/shop");
  await until(() => rig.starts().length === 2);
  child.kill("SIGINT");
  expect(await child.exited).toBe(130);
  expect(rig.leftovers()).toEqual([]);
  rig.seer.frozen = false;
  expect(outcomesOf(await rig.sweep())).toEqual(["committed", "committed"]);
  expect(rig.starts()).toHaveLength(2);
});

test.each(["seer", "local"])(
  "two sweeps with %s share out the issues, and never test at once where they share a port",
  async (engine) => {
    const rig = createSweepRig(4);
    rig.answer();
    const gate = createGate();
    const verify = `${gate.note("begin")}; sleep 0.05; ${gate.note("end")}`;
    const flags = [
      "--engine",
      engine,
      "--jobs",
      "2",
      "--verify",
      verify,
      "--allow",
      "port:5432",
      ...gate.flags,
    ];
    const both = await Promise.all([rig.sweep(flags), rig.sweep(flags)]);
    expect(both.flatMap(outcomesOf).sort()).toEqual([
      ...Array(4).fill("committed"),
      ...Array(4).fill("skipped"),
    ]);
    expect(rig.branches()).toHaveLength(4);
    expect(rig.leftovers()).toEqual([]);
    expect(gate.notes().join(" ")).toMatch(/^(begin end ?){5,}$/);
    expect(engine === "seer" ? rig.starts().length : rig.asked.length / 2).toBe(4);
  },
);

confined("the tests of different issues run at once", async () => {
  const [rig, gate] = [createSweepRig(3), createGate()];
  const sweeping = rig.sweep(["--verify", `! grep -rq mended src || ${gate.wait}`, ...gate.flags]);
  await gate.reached(3);
  gate.open();
  expect(outcomesOf(await sweeping)).toEqual(Array(3).fill("committed"));
});

test("set-up runs once, no fix sees another's files, and hooks run, all without tokens", async () => {
  const rig = createSweepRig(3, { ".gitignore": "packages\nbuild\n.hooks\n", "lock.txt": "old\n" });
  const gate = createGate();
  const note = (what: string) => gate.note(`${what}$SENTRY_AUTH_TOKEN$GH_TOKEN`);
  rig.git("config", "core.hooksPath", ".hooks");
  const hook = `#!/bin/sh\n${note("hook")}; ! grep -q mended ${partOf(2)} || ${gate.isOpen}`;
  writeFiles(rig.cwd, { ".hooks/pre-commit": hook });
  const setup = `${note("setup")}; mkdir packages; touch packages/one; echo new > lock.txt`;
  const isFresh =
    'test "$(ls . packages | xargs)" = ".: lock.txt packages src packages: one" && grep new lock.txt';
  const verify = `${note("test")}; ${isFresh} && test $(grep -rl mended src | wc -l) -le 1 && mkdir build && touch stray packages/cache`;
  const flags = ["--setup", setup, "--verify", verify, "--jobs", "1", ...gate.flags];

  const first = await rig.sweep(flags, { env: { GH_TOKEN: "ghp_0123456789" } });
  expect(outcomesOf(first)).toEqual(["committed", "failed", "committed"]);
  expect(gate.notes().join(" ")).toBe(`setup test${" test hook".repeat(3)}`);
  expect(rig.git("diff", "--name-only", "main", "sentry/SHOP-3")).toBe(partOf(3));

  gate.open();
  expect(outcomesOf(await rig.sweep(flags))).toEqual(["skipped", "committed", "skipped"]);
  expect(rig.starts()).toHaveLength(3);
});

test.each([
  ["a failed --setup", ["--setup", "echo no registry; exit 3"], {}, 1, "no registry"],
  ["tests that fail on the base", ["--verify", "no-such-runner"], {}, 64, "without any fix"],
  ["no test command", ["--prove"], {}, 2, "none was found"],
  ["no budget", [], { refusal: "no_budget" }, 41, "no budget"],
  ["no model", [...LOCAL, "--model", "nobody/x"], {}, 21, "nobody/x"],
  ["an unknown base", ["--base", "nowhere"], {}, 21, "--base"],
])("%s stops the sweep before anything is spent", async (_, flags, script, code, cause) => {
  const rig = createSweepRig(2);
  Object.assign(rig.seer, script);
  const result = await rig.sweep(flags);
  expect(result.code).toEqual(code);
  expect(rig.sandbox.sent(/^POST/)).toEqual([]);
  expect(rig.leftovers()).toEqual([]);
  expect(result.error.message).toContain(cause);
});

test("a refusal that concerns all is met once", async () => {
  const rig = createSweepRig(3);
  rig.seer.refusal = "seer_out_of_credits";
  const result = await rig.sweep(["--jobs", "1"]);
  expect(result.code).toBe(43);
  expect(outcomesOf(result)).toEqual(Array(3).fill("failed"));
  expect(rig.starts()).toHaveLength(1);
});

test("a dry run says what each issue would cost", async () => {
  const rig = createSweepRig(3);
  addAutomatedRun(rig.seer, "code_changes", idOf(2));
  rig.git("branch", "sentry/SHOP-3");
  const { json } = await rig.sweep(["--dry-run", "--setup", "false"]);
  expect(json.issues.map(({ reason }) => reason)).toEqual([
    "Would be tried (new Seer run).",
    "Would be tried (has a Seer run).",
    "It has a branch already.",
  ]);
  expect(rig.starts()).toEqual([]);
});

test("more issues at once than Seer takes in a minute trip no limit, and each event names its issue", async () => {
  const rig = createSweepRig(30);
  seerClock(rig.world).minute = 2;
  for (const script of Object.values<object>(rig.seer.byIssue)) Object.assign(script, { ending: "stop" });
  const { stdout } = await rig.run("issue sweep acme/shop --limit 30 --jobs 30 --stream");
  const events = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(outcomesOf({ json: events.pop() })).toEqual(Array(30).fill("no_fix"));
  expect(events.filter(({ issue }) => !/^SHOP-\d+$/.test(issue))).toEqual([]);
  expect(new Set(events.map(({ type }) => type))).toEqual(new Set(["state", "progress", "outcome"]));
  expect(rig.sandbox.requests.filter(({ status }) => status === 429)).toEqual([]);
});

test("an integration's hundred starts an hour end the sweep, with none refused", async () => {
  const rig = createSweepRig(3);
  const token = "5e".repeat(32);
  rig.world.tokens.set(token, { scopes: ALL_SCOPES, orgs: ["acme"] });
  // A day, so that the window does not end during the test.
  seerClock(rig.world).minute *= 24;
  const child = rig.spawn("issue sweep acme/shop --json", { env: { SENTRY_AUTH_TOKEN: token } });
  const earlier = { world: rig.world, token: rig.world.tokens.get(token) };
  for (let count = 0; count < 98; count += 1)
    countRequest(
      { method: "POST", path: "/organizations/:org/issues/:issue/autofix/" } as never,
      earlier as never,
    );
  expect(outcomesOf({ json: await child.stdout.json() }).sort()).toEqual([
    "committed",
    "committed",
    "failed",
  ]);
  expect(await child.exited).toBe(32);
  expect(rig.starts().map(({ status }) => status)).toEqual([202, 202]);
});

test("the library hears and answers each issue by name, and `break` ends a sweep cleanly", async () => {
  const rig = createSweepRig(3);
  rig.seer.byIssue[idOf(1)].questions = [COUPON_QUESTION];
  const body = `
    const { sweep } = createSentrySDK().issue;
    const [heard, orgProject] = [new Set(), "acme/shop"];
    const onQuestion = ({ issue }) => [issue];
    const { issues } = await sweep({ orgProject, limit: 1, onQuestion, onEvent: ({ issue }) => heard.add(issue) });
    for await (const { state } of await sweep({ orgProject, jobs: 1, stream: true })) if (state === "fixing") break;
    return [issues[0].outcome, ...heard];`;
  expect(await runProgram(rig, body)).toEqual(["committed", "SHOP-1"]);
  expect({ heard: rig.seer.heard, branches: rig.branches(), leftovers: rig.leftovers() }).toEqual({
    heard: [{ answers: ["SHOP-1"] }],
    branches: ["sentry/SHOP-1"],
    leftovers: [],
  });
});

test("a note of the first format still saves asking again", async () => {
  const rig = createSweepRig(2);
  const notes = join(rig.cwd, ".git", "sentry", "notes");
  cpSync(join(ROOT, "test", "fixtures", "sweep-v1"), notes, { recursive: true });
  // The base's id is new in each run.
  const flags = [rig.git("rev-parse", "HEAD"), "local", null, null, null, false, 1, null, null];
  const inputs = createHash("sha256").update(JSON.stringify(flags)).digest("hex");
  for (const name of ["SHOP-1.json", "SHOP-2.json"])
    writeFiles(notes, {
      [name]: readFileSync(join(notes, name), "utf8").replace(/(?<="inputs": ?")\w+/, inputs),
    });
  expect(outcomesOf(await rig.sweep(LOCAL))).toEqual(["committed", "no_fix"]);
  expect(rig.asked).toEqual([]);
  const { proposal } = JSON.parse(readFileSync(join(ROOT, "test/fixtures/sweep-v1/SHOP-1.json"), "utf8"));
  const record = JSON.parse(readFileSync(join(notes, "../fixes/SHOP-1.json"), "utf8"));
  expect(record).toMatchObject({
    version: 2,
    attempts: [{ proposal }],
    history: [{ step: "committed" }],
  });
});

test("fewer engines work at once after a provider has refused, and every issue is still fixed", async () => {
  const rig = createSweepRig(4);
  let open = 0;
  rig.answer(async (asked) => {
    if (open > 0) return { status: 429 };
    open += 1;
    await Bun.sleep(asked.results.length > 0 ? 0 : 700);
    open -= 1;
    return mendPart(asked);
  });
  expect(outcomesOf(await rig.sweep(LOCAL))).toEqual(Array(4).fill("committed"));
});

test("the tokens of a conversation that broke off are counted too", async () => {
  const rig = createSweepRig(1);
  rig.answer((asked) => (asked.results.length > 0 ? { status: 400 } : mendPart(asked)));
  const result = await rig.sweep(LOCAL);
  expect(result.json).toMatchObject({ issues: [{ outcome: "failed" }], usage: { input_tokens: 1000 } });
});

test("a fix that was paid for is kept through a new --setup and a base that has moved", async () => {
  const rig = createSweepRig(1);
  rig.answer();
  writeFiles(rig.cwd, { ".git/hooks/pre-commit": "#!/bin/sh\ntest -e ready\n" });
  expect(outcomesOf(await rig.sweep(["--engine", "local"]))).toEqual(["failed"]);
  rig.git("commit", "--quiet", "--allow-empty", "--no-verify", "--message=Later");
  expect(outcomesOf(await rig.sweep(["--engine", "local", "--setup", "touch ready"]))).toEqual(["committed"]);
  expect(rig.asked).toHaveLength(2);
});

test("a sweep in which every issue met an outage ends with that outage's code", async () => {
  const rig = createSweepRig(2);
  rig.answer(() => ({ status: 503 }));
  const result = await rig.sweep(LOCAL);
  expect({ code: result.code, outcomes: outcomesOf(result) }).toEqual({
    code: 30,
    outcomes: ["failed", "failed"],
  });
});

test("the user may remove the folder in which the sweep was started", async () => {
  const rig = createSweepRig(1);
  rig.answer();
  writeFiles(rig.cwd, { "feature/new.txt": "" });
  const cwd = join(rig.cwd, "feature");
  const gate = createGate();
  const sweeping = rig.sweep([...LOCAL, "--setup", gate.wait, ...gate.flags], { cwd });
  await gate.reached();
  rmSync(cwd, { recursive: true });
  gate.open();
  expect(outcomesOf(await sweeping)).toEqual(["committed"]);
});

test("a shared branch tells of the issue whose own error was reproduced", async () => {
  const check = "grep -q mended src/part1.txt || { echo 'Error: part 2 is broken'; exit 1; }\n";
  const rig = createSweepRig(2, { "test/check.sh": check });
  rig.seer.byIssue[idOf(2)] = { fixes: [[partPatch(1)]] };
  issues(rig.world)[0].title = "TimeoutError: the database is gone";
  const { json } = await rig.sweep(["--prove", "--verify", "sh test/check.sh", "--jobs", "1"]);
  expect(json.issues.map(({ branch, proof }) => [branch, proof.same_error])).toEqual([
    ["sentry/SHOP-1", false],
    ["sentry/SHOP-1", true],
  ]);
  const message = rig.git("log", "-1", "--format=%B", "sentry/SHOP-1");
  expect(message).toMatch(/with the\s+error\s+of\s+SHOP-2/);
  expect(message.match(/^(Fixes|Refs).*/gm)).toEqual(["Fixes SHOP-2", "Refs SHOP-1"]);
});

test("an issue for which no run would be started is skipped, and not billed", async () => {
  const rig = createSweepRig(2);
  issues(rig.world)[0].issueCategory = "metric";
  const planned = await rig.run("issue sweep acme/shop --dry-run");
  expect(planned.stdout + planned.stderr).toContain("You would pay for 1 new Seer run.");
  const { stdout, stderr } = await rig.run("issue sweep acme/shop");
  expect(stderr).toContain("You pay for 1 new Seer run.");
  expect(stdout).toMatch(/SHOP-1.*skipped.*a metric issue.*--force/);
  expect(rig.starts()).toHaveLength(1);
});

test("at a terminal the user chooses among the issues, and sees what is paid for", async () => {
  const rig = createSweepRig(2);
  Object.assign(issues(rig.world)[0], { count: 1200, seerFixabilityScore: 0.82 });
  const screen = rig.terminal("issue sweep acme/shop");
  await screen.waitFor("SHOP-2");
  expect(screen.text()).toMatch(/SHOP-1 +1.2k +0 +82% +new Seer run +Error: part 1/);
  screen.type(`${KEYS.down} `);
  screen.type(KEYS.enter);
  await screen.waitFor("1 of 2. You pay for 1 new Seer run.");
  expect(await screen.exited()).toBe(0);
  expect(screen.text()).toMatch(/SHOP-1 +✓ committed +sentry\/SHOP-1 +untested.*\nSHOP-2 +- skipped/);
  expect(rig.starts()).toHaveLength(1);
});
