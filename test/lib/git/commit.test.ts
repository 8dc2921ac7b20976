import { expect, test } from "bun:test";
import { join } from "node:path";
import { openCheckout } from "../../../src/lib/git/checkout.ts";
import { commitFiles } from "../../../src/lib/git/commit.ts";
import { uncommittedAmong } from "../../../src/lib/patch/uncommitted.ts";
import { git } from "../../support/repository.ts";
import { scratchFolder, writeFiles } from "../../support/scratch.ts";
import { createWorkbench, numbered, sourceOf } from "../patch/workbench.ts";

const OLD = numbered(20);
const NEW = OLD.replace("line 10", "ten");
const FILES = { "[id].txt": OLD, "i.txt": OLD, "gone.txt": "x\n", "staged.txt": "" };
const FIX = [
  sourceOf("[id].txt", OLD, NEW),
  sourceOf("gone.txt", "x", null),
  sourceOf("new/é.txt", null, "new"),
];
const PATHS = FIX.map(({ path }) => path);

async function open(options = {}) {
  const bench = createWorkbench(FILES, options);
  const checkout = await openCheckout(bench.host);
  return {
    ...bench,
    git: (...args: string[]) => git(bench.root, ...args),
    uncommitted: async () => uncommittedAmong(bench.host, checkout, await bench.plan(...FIX)),
    commit: (paths = PATHS) => commitFiles(bench.host, checkout, paths, "Fix it\n\n# kept\n\nFixes SHOP-4K"),
  };
}

test("commits just the patched files, through the user's hooks", async () => {
  const bench = await open();
  bench.write({
    "i.txt": "mine",
    "staged.txt": "mine",
    ".git/hooks/commit-msg": '#!/bin/sh\necho Hooked >> "$1"',
  });
  bench.git("add", "staged.txt");
  expect(await bench.uncommitted()).toEqual([]);
  await bench.fix(...FIX);
  expect(`${await bench.commit()}\n`).toBe(bench.git("rev-parse", "HEAD"));
  expect(bench.git("log", "-1", "--format=%B")).toBe("Fix it\n\n# kept\n\nFixes SHOP-4K\nHooked\n\n");
  expect(bench.git("diff", "--name-only", "-z", "HEAD~", "HEAD")).toBe(`${PATHS.join("\0")}\0`);
  expect(bench.git("status", "--porcelain")).toBe(" M i.txt\nM  staged.txt\n");
});

test("a hook that refuses leaves the index and history as they were", async () => {
  const bench = await open();
  bench.write({ "staged.txt": "mine", ".git/hooks/pre-commit": "#!/bin/sh\necho lint failed; exit 1" });
  bench.git("add", "staged.txt");
  const state = () => bench.git("ls-files", "--stage") + bench.git("rev-parse", "HEAD");
  const before = state();
  await bench.fix(...FIX);
  await expect(bench.commit()).rejects.toThrow("lint failed");
  await expect(bench.commit([])).rejects.toThrow("nothing to commit");
  expect(state()).toBe(before);
});

test.each([
  ["unstaged", []],
  ["staged", ["add", "--all"]],
  ["hidden from git", ["update-index", "--assume-unchanged", "[id].txt"]],
])("names a file with another edit that is %s", async (_, command) => {
  const bench = await open();
  bench.write({ "[id].txt": `${OLD}mine\n` });
  if (command.length > 0) bench.git(...command);
  expect(await bench.uncommitted()).toEqual(["[id].txt"]);
  await bench.fix(...FIX);
  expect(await bench.uncommitted()).toEqual(["[id].txt"]);
});

test("the fix itself, applied or staged, is no other edit", async () => {
  const bench = await open();
  bench.git("config", "core.autocrlf", "true");
  bench.write({ "[id].txt": OLD.replaceAll("\n", "\r\n") });
  bench.git("add", "--all");
  await bench.fix(...FIX);
  expect(await bench.uncommitted()).toEqual([]);
  bench.git("add", "--all");
  expect(await bench.uncommitted()).toEqual([]);
  await bench.commit();
  expect(bench.git("status", "--porcelain")).toBe("");
});

test("an edit that only the index holds is not lost", async () => {
  const bench = await open();
  bench.write({ "[id].txt": "mine" });
  bench.git("add", "--all");
  bench.write({ "[id].txt": NEW });
  expect(await bench.uncommitted()).toEqual(["[id].txt"]);
});

test("says beforehand that there can be no commit without git, or during a merge", async () => {
  await expect((await open({ withGit: false })).uncommitted()).rejects.toThrow("not a git repository");
  const bench = await open();
  bench.write({ ".git/MERGE_HEAD": bench.git("rev-parse", "HEAD") });
  await expect(bench.uncommitted()).rejects.toThrow("middle of a merge");
});

/** `main` and `side` have changed the same line, and `side` has one more commit. */
function diverge(root: string) {
  const commit = (files) => {
    writeFiles(root, files);
    git(root, "commit", "--quiet", "--all", "--message=Change");
  };
  git(root, "switch", "--quiet", "--create", "side");
  commit({ "i.txt": "side\n" });
  commit({ "staged.txt": "side\n" });
  git(root, "switch", "--quiet", "main");
  commit({ "i.txt": "main\n" });
}

test.each([
  ["a merge", "git merge side"],
  ["a squash merge", "git merge --squash -X theirs side"],
  ["a rebase", "git rebase side"],
  ["a rebase", "git rebase --apply side"],
  ["a rebase", "git rebase --exec false HEAD~"],
  ["a cherry-pick", "git cherry-pick side~"],
  ["a revert", "git revert --no-commit HEAD"],
  ["`git am`", "git format-patch -1 --stdout side~ | git am"],
  ["a bisect", "git bisect start"],
  ["a series of cherry-picks or reverts", "git cherry-pick side~ side; git commit -am Mine"],
  ["a conflict", "echo x > i.txt; git stash; git switch side; git stash pop"],
])("refuses in the middle of %s (%s), in that worktree only", async (operation, script) => {
  const bench = await open();
  diverge(bench.root);
  const linked = join(scratchFolder(), "linked");
  bench.git("worktree", "add", "--quiet", "-b", "linked", linked);
  Bun.spawnSync(["sh", "-c", script], { cwd: linked, env: bench.host.env });
  writeFiles(linked, { "gone.txt": "fixed" });
  const checkout = await openCheckout({ ...bench.host, cwd: linked });
  await expect(commitFiles(bench.host, checkout, ["gone.txt"], "Fix")).rejects.toThrow(
    `middle of ${operation}.`,
  );
  expect(await bench.uncommitted()).toEqual([]);
});

test("the index follows a hook that reformats and adds again, and keeps what the user staged", async () => {
  const bench = await open();
  bench.write({
    "staged.txt": "mine",
    ".git/hooks/pre-commit":
      '#!/bin/sh\nfor f in \'[id].txt\' new/* i.txt made.txt; do echo tidy >> "$f"; git add ":(literal)$f"; done',
  });
  bench.git("add", "staged.txt");
  await bench.fix(...FIX);
  await bench.commit();
  expect(bench.git("show", "HEAD:[id].txt")).toBe(`${NEW}tidy\n`);
  expect(bench.git("status", "--porcelain")).toBe("M  staged.txt\n");
});
