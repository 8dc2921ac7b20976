// `--prove` around the verdict: what is asked, spent, shown and left behind.
import { expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { snapshot } from "../lib/patch/workbench.ts";
import { TOKEN } from "../sandbox/world.ts";
import { conclude, createAgentRig, edit } from "../support/agent.ts";
import { until } from "../support/fix-rig.ts";
import { runProgram } from "../support/program.ts";
import { createProofRig, type Edits } from "../support/proof-rig.ts";
import { git, initRepository } from "../support/repository.ts";
import { writeFiles } from "../support/scratch.ts";
import { KEYS } from "../support/terminal.ts";

// The runner is a shell script here, which costs next to nothing. It notes each of its runs.
const CRASH = "TypeError: Cannot read properties of undefined (reading 'percent')";
const FILES = {
  "cart.sh": `total() {\n  [ "$1" = known ] || { echo "${CRASH}"; return 1; }\n}\n`,
  "test/known.sh": "total known\n",
  "package.json": '{ "scripts": { "test": "sh run.sh" } }\n',
  "run.sh":
    'echo run >> ~/runs; seq 300; eval "$(cat cart.sh)"\nfor each in test/*.sh; do . "./$each" || exit 1; done\n',
};
const FIX = { "cart.sh": "total() {\n  true\n}\n" };
const TEST = { "test/new/.keep": "\n", "test/expired.sh": "total expired\n" };
const HONEST = { ...FIX, ...TEST };

function createRig(attempts: Edits[], project = {}) {
  const rig = createProofRig({ files: FILES, command: "sh run.sh", ...project }, ...attempts);
  return { ...rig, runs: () => readFileSync(join(rig.home, "runs"), "utf8").split("\n").length - 1 };
}

test("a first attempt costs two runs and one request, and its commit names the test", async () => {
  const rig = createRig([HONEST]);
  const { code, json, stderr } = await rig.prove("--commit", "--instruction", "Be brief");
  expect([code, rig.runs(), rig.changes(), json.verification.passed]).toEqual([0, 2, "", true]);
  expect(json.proof).toEqual({
    status: "reproduced",
    tests: expect.arrayContaining(Object.keys(TEST)),
    same_error: true,
    output: expect.stringContaining(CRASH),
  });
  expect(rig.seer.heard).toEqual([expect.stringMatching(/^Be brief\n\n.*must fail without the fix/)]);
  expect(git(rig.cwd, "log", "-1", "--format=%b")).toMatch(
    /^The test in .*test\/expired\.sh[\s\S]*\n\nFixes SHOP-4K\n/,
  );
  expect(stderr).toContain(`without the fix\n  │ ${CRASH}\n· Running sh run.sh with the fix`);
});

test("a program gets the proof as an event, and in the result", async () => {
  const body = `
    const seen = [];
    const onEvent = ({ proof }) => proof && seen.push(proof.status);
    const { proof } = await createSentrySDK().issue.fix({ issue: "acme/SHOP-4K", prove: true, verify: "sh run.sh", onEvent });
    return [...seen, proof.same_error];`;
  expect(await runProgram(createRig([HONEST]), body)).toEqual(["reproduced", true]);
});

test("--verbose shows all of the output", async () => {
  expect((await createRig([HONEST]).prove("--verbose")).stderr).toContain("  │ 150\n");
});

test.each(["stepwise", "single"])(
  "a finished %s run is revised for a test only with --attempts",
  async (flow) => {
    const rig = createRig([FIX, HONEST]);
    rig.seer.flow = flow;
    await rig.run("issue fix acme/SHOP-4K");
    const once = await rig.prove("--pr");
    expect([once.code, once.json.proof.status, once.json.pr_urls, rig.seer.heard]).toEqual([
      64,
      "no_test",
      [],
      [],
    ]);

    const events = (await rig.run([...rig.words, "--attempts=2", "--stream"])).stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(events.flatMap(({ type, proof }) => (proof ? `${type} ${proof.status}` : []))).toEqual([
      "verify no_test",
      "verify reproduced",
      "result reproduced",
    ]);
    expect(rig.seer.heard).toEqual([expect.stringMatching(/brings no test.*add a test/)]);
  },
);

test.each([
  ["sh run.sh; echo no database; exit 1", "also fails on the untouched tree"],
  ["no-such-runner", "could not be run"],
])("no further attempt is paid for with %p", async (command, message) => {
  const rig = createRig([HONEST], { command });
  const { code, json, error } = await rig.prove("--attempts=3");
  expect([code, json.proof.status, rig.seer.codingTurns, rig.changes()]).toEqual([64, "failed", 1, ""]);
  expect(error.message).toContain(message);
});

test("a suite that fails with the issue's own error is worth another attempt", async () => {
  const rig = createRig([{ "cart.sh": `${FILES["cart.sh"]}# no\n` }, FIX], { files: { ...FILES, ...TEST } });
  const { json } = await rig.prove("--attempts=2");
  expect([json.proof.status, json.proof.tests, rig.runs()]).toEqual(["reproduced", [], 4]);
});

test("without a test command, nothing is spent", async () => {
  const rig = createRig([FIX], { files: { "cart.sh": FILES["cart.sh"] }, command: undefined });
  expect([(await rig.prove()).error.code, rig.sandbox.sent(/^POST/)]).toEqual(["usage", []]);
});

test("in a monorepo, the changed package's own tests decide", async () => {
  const within = (folder: string, files: object) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
  const { "package.json": _, ...shell } = FILES;
  const files = {
    ...within("cart", { ...shell, "go.mod": "\n", Makefile: ".PHONY: test\ntest:\n\tsh run.sh\n" }),
    "api/package.json": '{"scripts":{"test":"false"}}',
  };
  const { json } = await createRig([within("cart", HONEST)], { files, command: undefined }).prove();
  expect([json.proof.status, json.verification.command]).toEqual(["reproduced", "cd cart && make test"]);
});

test("the command gets no tokens", async () => {
  const env = {
    OPENAI_API_KEY: "k",
    GITLAB_TOKEN: "g".repeat(20),
    GH_ENTERPRISE_TOKEN: "e",
    COPY: `x${TOKEN}`,
    MIRROR: `u:${"g".repeat(20)}@h`,
    DB_PASSWORD: "mine",
  };
  const rig = createRig([HONEST], { env, command: "env >> ~/seen; sh run.sh" });
  await rig.prove();
  const names = readFileSync(join(rig.home, "seen"), "utf8").match(/^\w+(?==)/gm);
  expect([...Object.keys(env), "SENTRY_AUTH_TOKEN"].filter((name) => names.includes(name))).toEqual([
    "DB_PASSWORD",
  ]);
});

test("a fix that is there already is checked once, never taken out, and not committed as proved", async () => {
  const rig = createRig([HONEST]);
  await rig.run("issue fix acme/SHOP-4K --apply");
  const applied = snapshot(rig.cwd);
  const { code, json, stderr } = await rig.prove();
  expect([code, json.outcome, json.proof, rig.runs()]).toEqual([0, "already_applied", null, 1]);
  expect(stderr).toContain("cannot be proved");
  const committing = await rig.prove("--commit");
  expect([committing.code, committing.json.commit, snapshot(rig.cwd)]).toEqual([64, null, applied]);
});

test("what the first run does to the fix's files is taken back", async () => {
  const rig = createRig([HONEST], {
    command: "grep -q true cart.sh || echo '# formatted' >> cart.sh; sh run.sh",
  });
  expect((await rig.prove()).code).toBe(0);
  expect(readFileSync(join(rig.cwd, "cart.sh"), "utf8")).toBe(FIX["cart.sh"]);
});

test("a proof warns of tests that were taken away beside it, and --verify of a changed command", async () => {
  const files = { ...FILES, "test/old.js": 'test("old", () => {});\n' };
  const proved = await createRig([{ ...HONEST, "test/old.js": null }], { files }).prove();
  expect(proved.stderr).toContain("removes, renames or skips tests in test/old.js");
  const { stdout, stderr } = await createRig([{ "run.sh": "true\n" }]).run([
    "issue",
    "fix",
    "acme/SHOP-4K",
    "--verify",
    "sh run.sh",
  ]);
  expect(stderr).toContain("The fix changes run.sh");
  expect(stdout).toMatch(/passes\n.*only that nothing tested broke.*--prove/);
});

test.each([
  ["SIGINT", "first", HONEST, "true"],
  ["SIGKILL", "first", HONEST, "true"],
  ["SIGKILL", "first", FIX, "true"],
  ["SIGKILL", "second", HONEST, "sh run.sh"],
])("after %s in the %s run, the tree is restored exactly", async (signal, run, edits, isTime) => {
  // It waits for as long as the CLI lives.
  const rig = createRig([edits], {
    command: `${isTime} && touch ~/waiting && while kill -0 $PPID; do sleep 0.05; done`,
  });
  writeFiles(rig.cwd, { "cart.sh": `# mine\r\n${FILES["cart.sh"]}` });
  const before = snapshot(rig.cwd);
  const child = rig.spawn(rig.words);
  await until(() => existsSync(join(rig.home, "waiting")));
  child.kill(signal);
  await child.exited;
  if (signal === "SIGKILL") {
    if (run === "first") expect((await rig.prove()).error.hint).toContain("issue undo");
    expect((await rig.run("issue undo")).code).toBe(0);
  }
  expect([snapshot(rig.cwd), (await rig.run("issue undo --json")).error.code]).toEqual([before, "not_found"]);
});

test("at a terminal the last lines show while tests run, and an unproved fix may be kept", async () => {
  const files = { ...FILES, "run.sh": "seq 20; until [ -e ~/seen ]; do sleep 0.05; done\n" };
  const rig = createRig([FIX], { files });
  const screen = rig.terminal("issue fix acme/SHOP-4K");
  for (const prompt of ["Skip", "Run npm test"])
    await screen.waitFor(prompt).then(() => screen.type(KEYS.enter));
  await screen.waitFor("│ 20");
  writeFiles(rig.home, { seen: "" });
  await screen.waitFor("Keep it anyway");
  screen.type(KEYS.up + KEYS.enter);
  expect([await screen.exited(), rig.changes()]).toEqual([0, " M cart.sh\n"]);
  expect(screen.text()).toMatch(/brings no test[\s\S]*Applied to cart.sh\nThe fix is not proved/);
});

test("the user's own model is told the command, and then what its test lacks", async () => {
  const rig = createAgentRig();
  initRepository(rig.cwd, FILES);
  rig.script(
    edit("cart.sh", "return 1", "true"),
    conclude(),
    edit("test/known.sh", "total known", "total expired"),
    conclude(),
  );
  const { json } = await rig.run([
    ..."issue fix SHOP-4K --engine local --prove --attempts 2 --json --verify".split(" "),
    "sh run.sh",
  ]);
  expect([json.proof.status, json.verification.attempts]).toEqual(["reproduced", 2]);
  expect(rig.asked.at(-1).prompts).toEqual([
    expect.stringContaining("`sh run.sh`"),
    expect.stringContaining("brings no test"),
  ]);
});
