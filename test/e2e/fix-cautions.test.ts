// What is said before a run is paid for, and what a result must not be taken for.
import { expect, test } from "bun:test";
import { issues } from "../sandbox/issues.ts";
import { createSweepRig, idOf, partOf, partPatch } from "../support/backlog.ts";
import { createFixRig } from "../support/fix-rig.ts";
import { git } from "../support/repository.ts";
import { seerPatch } from "../support/seer-diff.ts";

test("--commit with no identity is refused before a run is started", async () => {
  const rig = createFixRig();
  git(rig.cwd, "config", "user.useConfigOnly", "true");
  const env = { GIT_COMMITTER_NAME: undefined, GIT_COMMITTER_EMAIL: undefined };
  const { code, error } = await rig.fix(["--commit"], { env });
  expect({ code, hint: error.hint, posts: rig.posts() }).toEqual({
    code: 20,
    hint: expect.stringContaining("user.name"),
    posts: [],
  });
});

test("in a folder that no fix could fit, a terminal asks before a run is started", async () => {
  const rig = createFixRig();
  const screen = rig.terminal("issue fix acme/SHOP-4K", { cwd: rig.tmp });
  await screen.waitFor("no git remote");
  screen.type("\r");
  expect(await screen.exited()).toBe(1);
  expect(rig.posts()).toEqual([]);
});

test("undo says that the fix's commit is still there", async () => {
  const rig = createFixRig();
  await rig.fix(["--apply"]);
  expect((await rig.run("issue undo")).stderr).toBe("");
  // A commit is made before its files are written.
  const env = { GIT_COMMITTER_DATE: new Date(Date.now() - 5000).toISOString() };
  const { commit } = (await rig.fix(["--commit"], { env })).json;
  expect((await rig.run("issue undo")).stderr).toContain(`Commit ${commit.slice(0, 7)}`);
});

test("undo warns of the commit also where a file is marked assume-unchanged", async () => {
  const rig = createFixRig();
  const { commit } = (await rig.fix(["--commit"])).json;
  git(rig.cwd, "update-index", "--assume-unchanged", "src/cart.js");
  expect((await rig.run("issue undo")).stderr).toContain(`Commit ${commit.slice(0, 7)}`);
});

test("undo is silent about a commit that holds another fix for the issue", async () => {
  const rig = createFixRig();
  git(rig.cwd, "commit", "--allow-empty", "-qm", "An earlier try\n\nFixes SHOP-4K");
  await rig.fix(["--apply"]);
  expect(await rig.run("issue undo")).toMatchObject({ code: 0, stderr: "" });
});

test("a sweep claims an issue's own error only for the issue that showed it", async () => {
  const rig = createSweepRig(2, { "crash.sh": 'echo "Error: part 1 is broken"; exit 1\n' });
  issues(rig.world)[1].title = "Error: the card was declined";
  const check = `grep -q mended ${partOf(1)} || sh crash.sh\n`;
  const fixes = [[partPatch(1), seerPatch("acme/shop", "test/part.sh", null, check)]];
  Object.assign(rig.seer.byIssue, { [idOf(1)]: { fixes }, [idOf(2)]: { fixes } });
  const sweep = (...flags: string[]) =>
    rig.run([
      "issue",
      "sweep",
      "acme/shop",
      "--jobs",
      "1",
      "--prove",
      "--verify",
      "cat test/*.sh | sh",
      ...flags,
    ]);

  const dry = await sweep("--dry-run");
  expect(dry.stdout + dry.stderr).toMatch(/SHOP-1 +· planned.*would pay for 2 new Seer runs/s);
  const { stdout } = await sweep();
  expect(stdout).toMatch(/SHOP-2 +! committed .*\nSHOP-2\n {2}! .*not with the issue's own error/s);
  expect(rig.git("log", "-1", "--format=%B", "sentry/SHOP-1").replace(/\s+/g, " ")).toContain(
    "the error of SHOP-1",
  );
  expect((await sweep()).stdout).toContain("It has a branch already.");
});
