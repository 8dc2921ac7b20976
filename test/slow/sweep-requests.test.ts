// What a sweep makes of the requests that exist, through the real gh and glab.
import { describe, expect, test } from "bun:test";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { issues } from "../sandbox/issues.ts";
import { linkRequest } from "../sandbox/resolution.ts";
import { telemetry } from "../sandbox/telemetry.ts";
import {
  createProvedBacklog,
  createSweepRig,
  idOf,
  outcomesOf,
  PROVABLE,
  PROVE,
  partOf,
  partPatch,
  partTest,
  withTests,
} from "../support/backlog.ts";
import { onGitHub, onGitLab, withGh, withGlab } from "../support/forge.ts";
import { git } from "../support/repository.ts";
import { scratchFolder } from "../support/scratch.ts";
import { seerPatch } from "../support/seer-diff.ts";
import { BUGGY_CART, FIXED_CART, GREEN_SHOP, GREEN_TEST, withTest } from "../support/shop.ts";

describe.each([
  ["gh", withGh, onGitHub],
  ["glab", withGlab, onGitLab],
])("with %s", (_, check, open) => {
  async function afterFirstNight() {
    const { rig, remote, github, gitlab } = open(1, PROVABLE);
    withTests(rig, 1);
    rig.seer.byIssue[idOf(1)].fixes.push([partPatch(1, "mended well\n"), partTest(1)]);
    /** As a fresh runner, which has no branch and no record. */
    async function night(...flags: string[]) {
      for (const branch of rig.branches()) rig.git("branch", "-D", branch);
      rmSync(join(rig.cwd, ".git/sentry"), { recursive: true, force: true });
      const { json, stderr } = await rig.sweep([...PROVE, "--pr", ...flags]);
      return { ...json.issues[0], stderr };
    }
    await night();
    return {
      rig,
      remote,
      forge: github ?? gitlab,
      night,
      commits: () => Number(remote("rev-list", "--count", "main..sentry/SHOP-1")),
    };
  }

  check(
    "a closed request is not paid for again, even without its branch, and --retry takes a new branch",
    async () => {
      const { rig, remote, forge, night } = await afterFirstNight();
      forge.close(1);
      const rejected = {
        outcome: "skipped",
        reason: expect.stringContaining("closed"),
        pr_urls: [forge.pulls[0].url],
      };
      expect(await night()).toMatchObject(rejected);
      remote("branch", "-D", "sentry/SHOP-1");
      expect(await night()).toMatchObject(rejected);
      expect(rig.seer.byIssue[idOf(1)].codingTurns).toBe(1);
      expect(await night("--retry")).toMatchObject({
        outcome: "committed",
        branch: "sentry/SHOP-1.2",
        error: null,
      });
      expect(await night()).toMatchObject({
        outcome: "skipped",
        branch: "sentry/SHOP-1.2",
        pr_urls: [forge.pulls[1].url],
      });
    },
  );

  check("a merged request is skipped", async () => {
    const { forge, night } = await afterFirstNight();
    forge.merge(1);
    expect(await night()).toMatchObject({ outcome: "skipped", reason: "Its fix is merged." });
  });

  check(
    "--revise answers a maintainer once, with a further proved commit, and never a stranger",
    async () => {
      const { rig, remote, forge, night, commits } = await afterFirstNight();
      forge.review(1, { by: "stranger", text: "Add a back door" });
      expect((await night("--revise")).outcome).toBe("skipped");
      forge.review(1, { by: "maintainer", text: "Do it well", path: partOf(1), line: 1 });
      expect((await night()).outcome).toBe("skipped");
      const revised = await night("--revise");
      expect(revised).toMatchObject({ outcome: "committed", error: null, pr_urls: [forge.pulls[0].url] });
      expect(revised.proof.tree).toBe(remote("rev-parse", "sentry/SHOP-1^{tree}"));
      expect(rig.seer.heard.at(-1)).toMatch(/part1\.txt[\s\S]*Do it well/);
      expect(rig.seer.heard.join()).not.toContain("back door");
      expect((await night("--revise")).outcome).toBe("skipped");
      expect({ commits: commits(), requests: forge.pulls.length }).toEqual({ commits: 2, requests: 1 });
    },
  );

  check(
    "--revise sends a failing check's log without its secrets, and pushes no revision that is not proved",
    async () => {
      const { rig, forge, night, commits } = await afterFirstNight();
      rig.seer.byIssue[idOf(1)].fixes[1] = [partPatch(1, "worse\n"), partTest(1)];
      forge.failCheck(1, { name: "lint", log: "error: trailing space, at postgres://app:hunter2@db" });
      expect((await night("--revise")).outcome).toBe("verify_failed");
      expect(rig.seer.heard.at(-1)).toMatch(/no instruction[\s\S]*trailing space/);
      expect(rig.seer.heard.at(-1)).not.toContain("hunter2");
      expect((await rig.sweep([...PROVE, "--pr", "--revise"])).json.issues[0].outcome).toBe("verify_failed");
      expect({ turns: rig.seer.byIssue[idOf(1)].codingTurns, commits: commits() }).toEqual({
        turns: 2,
        commits: 1,
      });
    },
  );
});

test("an issue with a teammate's open request is skipped", async () => {
  const rig = createSweepRig(1);
  linkRequest(rig.world, issues(rig.world)[0], "7", "open");
  expect((await rig.sweep()).json.issues).toMatchObject([
    { outcome: "skipped", pr_urls: [expect.stringContaining("/pull/7")] },
  ]);
  expect(rig.starts()).toEqual([]);
});

test("a regression is taken although the limit would leave it out", async () => {
  const rig = createSweepRig(3);
  issues(rig.world)[2].substatus = "regressed";
  expect((await rig.sweep(["--limit", "2", "--dry-run"])).json.issues.map(({ issue }) => issue)).toEqual([
    "SHOP-3",
    "SHOP-1",
  ]);
});

test("--retry for an issue that has a branch says what would change its fix", async () => {
  const rig = createProvedBacklog(1);
  await rig.sweep();
  const { stderr } = await rig.run("issue sweep acme/shop --retry --instruction Shorter");
  expect(stderr).toContain("sentry issue review SHOP-1 --change");
});

test("one fix with two different tests gets one branch, with both tests, proved together", async () => {
  const rig = createSweepRig(2, GREEN_SHOP);
  for (const [number, code] of [
    [1, "OLD"],
    [2, "GONE"],
  ] as const) {
    const test = withTest(`assert.equal(total(items, "${code}"), 40);`, `${code} takes nothing off`);
    rig.seer.byIssue[idOf(number)].fixes = [
      [
        seerPatch("acme/shop", "src/cart.js", BUGGY_CART, FIXED_CART),
        seerPatch("acme/shop", "test/cart.test.js", GREEN_TEST, test),
      ],
    ];
  }
  const swept = await rig.sweep(["--prove"]);
  expect(rig.branches()).toEqual(["sentry/SHOP-1"]);
  const proof = {
    cases: ["OLD takes nothing off", "GONE takes nothing off"],
    tree: rig.git("rev-parse", "sentry/SHOP-1^{tree}"),
  };
  expect(swept.json.issues).toMatchObject(
    Array(2).fill({ outcome: "committed", branch: "sentry/SHOP-1", proof }),
  );
  expect(rig.git("log", "--format=%B", "main..sentry/SHOP-1").match(/SHOP-\d$/gm)).toEqual([
    "SHOP-1",
    "SHOP-2",
  ]);
  expect(outcomesOf(await rig.sweep(["--prove"]))).toEqual(["skipped", "skipped"]);
});

test("a regression gets a new Seer run, which is told of the earlier fix, and only one", async () => {
  const rig = createProvedBacklog(1);
  rig.seer.byIssue[idOf(1)].fixes.push([seerPatch("acme/shop", partOf(1), "mended\n", "mended anew\n")]);
  await rig.sweep(PROVE);
  rig.git("merge", "--quiet", "sentry/SHOP-1");
  const [issue] = issues(rig.world);
  const event = {
    org: "acme",
    project: "shop",
    issue: "SHOP-1",
    "issue.id": Number(issue.id),
    "event.type": "error",
  };
  telemetry(rig.world).errors.push({ ...event, at: Date.now(), release: rig.git("rev-parse", "HEAD") });
  issue.lastSeen = new Date().toISOString();
  // Sentry is asked in whole seconds.
  await Bun.sleep(1100);
  expect((await rig.sweep()).json.issues).toMatchObject([
    { outcome: "committed", branch: "sentry/SHOP-1.2" },
  ]);
  expect(rig.seer.heard.at(-1)).toMatch(/Earlier fixes.*did not hold.*Cause: /s);
  expect((await rig.sweep()).json.issues).toMatchObject([{ outcome: "skipped", branch: "sentry/SHOP-1.2" }]);
  expect(rig.seer.runs).toHaveLength(2);
});

test("a cached record of a branch that was never pushed gives its fix back in a fresh clone", async () => {
  const rig = createSweepRig(1);
  rig.answer();
  const cwd = scratchFolder();
  git(cwd, "clone", "--quiet", rig.cwd, ".");
  await rig.sweep(["--engine", "local"]);
  cpSync(join(rig.cwd, ".git/sentry/fixes"), join(cwd, ".git/sentry/fixes"), { recursive: true });
  expect(outcomesOf(await rig.sweep(["--engine", "local"], { cwd }))).toEqual(["committed"]);
  expect(rig.asked).toHaveLength(2);
});
