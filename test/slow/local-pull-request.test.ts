// A fix by the user's own model exists nowhere else, so a pull request that fails must not cost it.
import { expect } from "bun:test";
import { conclude, edit } from "../support/agent.ts";
import { idOf, partOf, partPatch } from "../support/backlog.ts";
import { onGitHub, withGh } from "../support/forge.ts";
import { writeFiles } from "../support/scratch.ts";
import { KEYS } from "../support/terminal.ts";

const FIX = "issue fix acme/SHOP-1 --engine local";
const PUBLISH = `${FIX} --pr --json`;

withGh("a local fix can be published from the prompt, and is not lost where that fails", async () => {
  const { rig, remote, github } = onGitHub(1);
  remote("branch", "sentry/SHOP-1", "main");
  const screen = rig.terminal(FIX);
  await screen.waitFor("Open a pull request");
  screen.type(KEYS.down + KEYS.enter);
  await screen.waitFor("on origin already");
  await screen.waitFor("Open a pull request");
  remote("branch", "--delete", "sentry/SHOP-1");
  screen.type(KEYS.down + KEYS.enter);
  expect(await screen.exited()).toBe(0);
  expect(github.pulls).toHaveLength(1);
  expect(rig.asked).toHaveLength(2);
  expect(screen.text()).toContain(github.pulls[0].url);
  expect(rig.git("status", "--porcelain")).toBe("");
});

withGh(
  "hooks find the packages and helpers that git ignores, and neither commit nor remove them",
  async () => {
    const hook =
      '#!/bin/sh\n. "$(dirname "$0")/_/husky.sh"\nnode_modules/.bin/lint-staged || exit\ngit add -A\nrm -rf node_modules/.bin\n';
    const { rig, remote } = onGitHub(1, {
      ".husky/pre-commit": hook,
      ".gitignore": "node_modules/\n.husky/_\n",
    });
    writeFiles(rig.cwd, { ".husky/_/husky.sh": "true\n", "node_modules/.bin/lint-staged": "#!/bin/sh\n" });
    rig.git("config", "core.hooksPath", ".husky");
    expect((await rig.run(PUBLISH)).json.pr_urls).toHaveLength(1);
    expect(remote("diff", "--name-only", "main", "sentry/SHOP-1")).toBe(partOf(1));
    expect(rig.git("ls-files", "--others", "node_modules")).toBe("node_modules/.bin/lint-staged");
  },
);

withGh("a fix that reaches no branch stays on record, and is not said to be in the tree", async () => {
  const { rig } = onGitHub(1);
  writeFiles(rig.cwd, { ".git/hooks/pre-commit": "#!/bin/sh\nexit 1\n" });
  const { code, error } = await rig.run(PUBLISH);
  expect(code).toBe(1);
  expect(rig.git("status", "--porcelain")).toBe("");
  expect(error.hint).not.toMatch(/undo|in the working tree/);
  await rig.run(/`sentry (.*--apply)`/.exec(error.hint)[1]);
  expect(rig.asked).toHaveLength(2);
  expect(rig.git("status", "--porcelain")).toBe(`M ${partOf(1)}`);
});

withGh("an edit of the user's near the fix is merged away, and stays out of the branch", async () => {
  const { rig, remote } = onGitHub(1, { "a.txt": "one\ntwo\nthree\nfour\n" });
  writeFiles(rig.cwd, { "a.txt": "mine\ntwo\nthree\nfour\n" });
  rig.answer(({ results }) => (results.length > 0 ? conclude() : edit("a.txt", "four", "FOUR")));
  expect((await rig.run(PUBLISH)).code).toBe(0);
  expect(remote("show", "sentry/SHOP-1:a.txt")).toBe("one\ntwo\nthree\nFOUR");
});

withGh.each(["here", "on the remote"])(
  "a branch called sentry %s is found before the model is paid",
  async (where) => {
    const { rig, remote } = onGitHub(1);
    (where === "here" ? rig.git : remote)("branch", "sentry", "main");
    expect({ code: (await rig.run(PUBLISH)).code, asked: rig.asked }).toEqual({ code: 47, asked: [] });
  },
);

withGh("an issue that shares a sweep's branch is not paid for again", async () => {
  const { rig } = onGitHub(2);
  rig.seer.byIssue[idOf(2)] = { fixes: [[partPatch(1)]] };
  await rig.sweep(["--pr", "--jobs", "1"]);
  const { error } = await rig.run("issue fix acme/SHOP-2 --engine local --pr --json");
  expect({ message: error?.message, asked: rig.asked }).toEqual({
    message: expect.stringContaining("sentry/SHOP-1"),
    asked: [],
  });
});

withGh("a fix that was kept though its tests fail says so", async () => {
  const scripts = { test: `! grep -q mended ${partOf(1)}` };
  const { rig, github } = onGitHub(1, { "package.json": JSON.stringify({ scripts }) });
  const screen = rig.terminal(FIX);
  for (const [prompt, downs] of [
    ["Open a pull request", 2],
    ["to check it", 0],
    ["Keep it anyway", 3],
  ] as const) {
    await screen.waitFor(prompt);
    screen.type(KEYS.down.repeat(downs) + KEYS.enter);
  }
  await screen.exited();
  expect(github.pulls[0].body).toContain("This command fails with the fix");
});
