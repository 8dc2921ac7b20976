// The morning after a sweep.
import { expect, test } from "bun:test";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { conclude, edit } from "../support/agent.ts";
import {
  createProvedBacklog,
  createSweepRig,
  idOf,
  mendPart,
  outcomesOf,
  PROVE,
  partOf,
  partPatch,
  partTest,
} from "../support/backlog.ts";
import { onGitHub, withGh } from "../support/forge.ts";
import { git } from "../support/repository.ts";
import { scratchFolder, writeFiles } from "../support/scratch.ts";
import { KEYS } from "../support/terminal.ts";

async function afterSweep(count: number, prepare = (_rig) => {}) {
  const rig = createProvedBacklog(count);
  prepare(rig);
  await rig.sweep(PROVE);
  const review = (words: string[] = [], options = {}) =>
    rig.run(["issue", "review", "--json", ...words], options);
  return { ...rig, review };
}

function commit(rig, files: object): void {
  writeFiles(rig.cwd, files);
  rig.git("add", "--all");
  rig.git("commit", "-qm", "Mine");
}

test("lists each fix with its proof, whether it merges and what it conflicts with, and needs no Sentry", async () => {
  const rig = await afterSweep(3, ({ seer }) => {
    seer.byIssue[idOf(2)].fixes = [[partPatch(1, "other\n"), partPatch(2), partTest(2)]];
  });
  commit(rig, { [partOf(3)]: "mine\n" });
  const { json } = await rig.review([], { env: { SENTRY_AUTH_TOKEN: undefined } });
  expect(json).toMatchObject([
    {
      issue: "SHOP-1",
      branch: "sentry/SHOP-1",
      cause: expect.stringContaining("coupon"),
      merges: true,
      conflicts_with: ["SHOP-2"],
    },
    {
      issue: "SHOP-2",
      conflicts_with: ["SHOP-1"],
      proof: { status: "reproduced", tests: ["test/part2.sh"] },
    },
    { issue: "SHOP-3", merges: false, conflicts_with: [], pr_urls: [] },
  ]);
});

test("--accept commits the proved tree as it is, and proves another tree again", async () => {
  const rig = await afterSweep(2);
  const first = await rig.review(["SHOP-1", "--accept"]);
  expect(first.stderr).not.toContain("Running");
  const second = await rig.review(["SHOP-2", "--accept"]);
  expect(second.json).toMatchObject([
    { decision: "accepted", proof: { tree: rig.git("rev-parse", "HEAD^{tree}") } },
  ]);
  const message = rig.git("log", "-1", "--format=%B");
  expect(message.match(/^(Cause|Proof|Tree|Fixes)\b/gm)).toEqual(["Cause", "Proof", "Tree", "Fixes"]);
  expect(message).toContain(`Tree: ${rig.git("rev-parse", "--short=12", "HEAD^{tree}")}`);
  expect({ branches: rig.branches(), changes: rig.git("status", "--porcelain") }).toEqual({
    branches: [],
    changes: "",
  });
  expect((await rig.sweep(PROVE)).json.issues.map(({ reason }) => reason)).toEqual(
    Array(2).fill("Its fix is merged."),
  );
});

test("--accept leaves all as it was where the fix fails on today's tree, or a file has edits", async () => {
  const rig = await afterSweep(2);
  writeFiles(rig.cwd, { [partOf(2)]: "broken\nmine\n" });
  expect((await rig.review(["SHOP-2", "--accept"])).code).toBe(47);
  commit(rig, { "test/new.sh": `grep -q broken ${partOf(1)}\n` });
  const { code, error } = await rig.review(["SHOP-1", "--accept"]);
  expect({ code, hint: error.hint }).toEqual({ code: 64, hint: expect.stringContaining("--change") });
  expect({ branches: rig.branches().length, last: rig.git("log", "-1", "--format=%s") }).toEqual({
    branches: 2,
    last: "Mine",
  });
});

test("a person's yes turns Refs into Fixes", async () => {
  const rig = await afterSweep(1, ({ seer }) => {
    seer.byIssue[idOf(1)].fixes = [[partPatch(1), partTest(1, "false")]];
  });
  expect(rig.git("log", "-1", "--format=%B", "sentry/SHOP-1")).toEndWith("Refs SHOP-1");
  await rig.review(["SHOP-1", "--accept"]);
  expect(rig.git("log", "-1", "--format=%B")).toMatch(/\(other_error\)[\s\S]*\n\nFixes SHOP-1$/);
});

test("--change has Seer revise the fix, proves it, and replaces the branch's commit", async () => {
  const rig = await afterSweep(1, ({ seer }) => {
    seer.byIssue[idOf(1)].fixes.push([partPatch(1, "mended well\n"), partTest(1)]);
  });
  const { json } = await rig.review(["SHOP-1", "--change", "Do it well"]);
  expect(json).toMatchObject([
    { decision: "changed", proof: { tree: rig.git("rev-parse", "sentry/SHOP-1^{tree}") } },
  ]);
  expect(rig.seer.heard.at(-1)).toContain("Do it well");
  expect(rig.git("show", `sentry/SHOP-1:${partOf(1)}`)).toBe("mended well");
  expect(rig.git("rev-parse", "sentry/SHOP-1~")).toBe(rig.git("rev-parse", "main"));
});

test.each([
  [
    "--reject",
    (rig) => rig.review(["SHOP-1", "--reject", "The caller should check"]),
    "The caller should check",
  ],
  [
    "deleting its branch",
    (rig) => {
      rig.git("branch", "-D", "sentry/SHOP-1");
      rig.git("gc", "--quiet", "--prune=now");
    },
    "Its branch was deleted.",
  ],
])("a fix stays rejected after %s, until --retry tells the engine why", async (_, turnDown, why) => {
  const rig = await afterSweep(1, ({ seer }) => {
    seer.byIssue[idOf(1)].fixes.push([partPatch(1, "mended anew\n"), partTest(1)]);
  });
  await turnDown(rig);
  commit(rig, { "later.txt": "" });
  expect((await rig.sweep(PROVE)).json.issues).toMatchObject([
    { outcome: "skipped", reason: `Its fix was rejected: ${why}` },
  ]);
  expect((await rig.run("issue track --json")).json).toMatchObject([
    { issue: "SHOP-1", stage: "rejected", reason: why },
  ]);
  expect(outcomesOf(await rig.sweep([...PROVE, "--retry"]))).toEqual(["committed"]);
  expect(rig.seer.heard.at(-1)).toContain(why);
  expect(rig.git("show", `sentry/SHOP-1:${partOf(1)}`)).toBe("mended anew");
});

test.each(["Wrong", "Its branch was deleted."])(
  "a fix that was rejected with %j is not delivered when its engine offers it again",
  async (why) => {
    const rig = createSweepRig(1);
    await rig.sweep();
    await rig.run(["issue", "review", "SHOP-1", "--reject", why]);
    expect((await rig.run("issue fix SHOP-1 --commit --json")).json).toMatchObject({
      outcome: "no_fix",
      reason: expect.stringContaining(`rejected: ${why}`),
      commit: null,
    });
  },
);

test("a fix whose branch was only deleted is delivered again by --retry", async () => {
  const rig = createSweepRig(1);
  await rig.sweep();
  rig.git("branch", "-D", "sentry/SHOP-1");
  // As for a record from another clone: only the commit is left to show that the branch was here.
  rmSync(join(rig.cwd, ".git/sentry/branched"), { recursive: true });
  expect((await rig.sweep()).json.issues[0].reason).toBe("Its fix was rejected: Its branch was deleted.");
  expect(outcomesOf(await rig.sweep(["--retry"]))).toEqual(["committed"]);
});

test("a branch that is deleted after a squash without the line was merged, not rejected", async () => {
  const rig = await afterSweep(1);
  rig.git("merge", "--squash", "sentry/SHOP-1");
  rig.git("commit", "-qm", "Mend it");
  expect((await rig.review()).json).toEqual([]);
  rig.git("branch", "-D", "sentry/SHOP-1");
  expect((await rig.sweep(PROVE)).json.issues[0].reason).toBe("Its fix is merged.");
});

test("a commit that was amended by hand is no longer called proved", async () => {
  const rig = await afterSweep(1);
  rig.git("switch", "-q", "sentry/SHOP-1");
  writeFiles(rig.cwd, { [partOf(1)]: "broken again\n" });
  rig.git("commit", "-qa", "--amend", "--no-edit");
  rig.git("switch", "-q", "main");
  expect((await rig.review()).json).toMatchObject([{ proof: null, edited: true }]);
});

withGh(
  "in a teammate's fresh clone, a pushed fix is shown, revised as a further commit, and pushed",
  async () => {
    const { rig, remote, github } = onGitHub(2);
    const guess = conclude({ confidence: "low", doubts: "I guessed." });
    rig.answer((asked) => (asked.results.length > 0 ? guess : mendPart(asked)));
    const { stdout } = await rig.run("issue sweep acme/shop --engine local --pr --jobs 1");
    expect(stdout).toMatch(/SHOP-1 +! committed[\s\S]*confidence is low. I guessed/);
    expect(github.pulls[0].body).toContain("I guessed.");

    const cwd = scratchFolder();
    git(cwd, "clone", "--quiet", remote.folder, ".");
    git(cwd, "remote", "set-url", "origin", "git@github.localhost:acme/shop.git");
    git(cwd, "config", `url.${remote.folder}.insteadOf`, "git@github.localhost:acme/shop.git");
    const review = (...words: string[]) => rig.run(["issue", "review", "--json", ...words], { cwd });
    expect((await review()).json[0]).toMatchObject({
      cause: "A cart may have no coupon.",
      confidence: "low",
      assumed: "I guessed.",
      pushed: true,
    });

    rig.answer(({ results }) => (results.length > 0 ? conclude() : edit(partOf(1), "mended", "mended well")));
    await review("SHOP-1", "--change", "Do it well");
    expect(rig.asked.at(-1).prompts[0]).toMatch(
      /You made this change earlier[\s\S]*\+mended[\s\S]*Do it well/,
    );
    expect((await review("SHOP-1", "--pr")).json[0].pr_urls).toEqual([github.pulls[0].url]);
    expect(remote("rev-list", "--count", "main..sentry/SHOP-1")).toBe("2");

    expect((await review("SHOP-2", "--reject", "No")).stderr).toContain("still on the remote");
    expect((await review()).json.map(({ issue }) => issue)).toEqual(["SHOP-1"]);
    await review("SHOP-1", "--accept");
    expect(readFileSync(join(cwd, partOf(1)), "utf8")).toBe("mended well\n");
    expect((await review()).json).toEqual([]);
  },
);

test("at a terminal, one key decides about each fix", async () => {
  const rig = await afterSweep(3);
  const screen = rig.terminal("issue review");
  for (const [shown, keys] of [
    ["1 of 3", ""],
    ["q quit", KEYS.enter],
    ["q quit", "a"],
    ["2 of 3", ""],
    ["q quit", "r"],
    ["Why?", `Wrong place${KEYS.enter}`],
    ["3 of 3", ""],
    ["q quit", "s"],
  ]) {
    await screen.waitFor(shown);
    screen.type(keys);
  }
  expect(await screen.exited()).toBe(0);
  expect(screen.text()).toMatch(/\+mended[\s\S]*SHOP-1 +accepted[\s\S]*SHOP-2 +rejected/);
  expect(rig.branches()).toEqual(["sentry/SHOP-3"]);
});

test.each([
  [["--accept"], 2],
  [["SHOP-1", "--accept", "--pr"], 2],
  [["SHOP-2", "--accept"], 23],
])("%j ends with %d", async (words, code) => {
  const rig = createProvedBacklog(2);
  expect((await rig.run(["issue", "review", ...words])).code).toBe(code);
});
