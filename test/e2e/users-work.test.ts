// The user's files, branches and repository, while a fix is tested and committed.
import { describe, expect, test } from "bun:test";
import { chownSync, existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { cartPatch } from "../sandbox/seer/state.ts";
import { conclude, createAgentRig, edit } from "../support/agent.ts";
import { createSweepRig, idOf, outcomesOf, partOf } from "../support/backlog.ts";
import { createFixRig } from "../support/fix-rig.ts";
import { createGate } from "../support/gate.ts";
import { git, initRepository } from "../support/repository.ts";
import { writeFiles } from "../support/scratch.ts";
import { seerPatch } from "../support/seer-diff.ts";
import { BUGGY_CART, FIXED_CART } from "../support/shop.ts";

/** Starts a fix, does something while its tests run, and lets it finish. */
async function during(rig, flags: string[], act: () => unknown, command = "node --test") {
  const gate = createGate();
  const fixing = rig.fix(["--verify", `${gate.wait}; ${command}`, ...gate.flags, ...flags]);
  await gate.reached();
  await act();
  gate.open();
  return fixing;
}

// Naming the runner saves starting npm for each run of a proof.
const PROVE_WITH_NODE = ["--prove", "--verify", "node --test"];

const hook = (script: string) => `#!/bin/sh\n${script}\n`;

test("a sweep whose tests need what a sparse checkout leaves out says so", async () => {
  const rig = createSweepRig(1, { "shared/check.sh": "true\n" });
  rig.git("sparse-checkout", "set", "src");
  const { error } = await rig.sweep(["--verify", "sh shared/check.sh"]);
  expect(error.hint).toContain("git sparse-checkout add");
  expect(rig.starts()).toEqual([]);
});

test("a single fix whose tests need what a sparse checkout leaves out says so", async () => {
  const rig = createFixRig({}, { "shared/check.sh": "true\n" });
  git(rig.cwd, "sparse-checkout", "set", "src");
  const { error } = await rig.fix(["--verify", "./shared/check.sh"]);
  expect(error.hint).toContain("git sparse-checkout add");
});

describe("while the tests run", () => {
  test("the user switches branch, and the commit goes onto the first one", async () => {
    const rig = createFixRig();
    git(rig.cwd, "switch", "-qc", "feature");
    writeFiles(rig.cwd, { "src/cart.js": `// mine\n${BUGGY_CART}` });
    git(rig.cwd, "commit", "-qam", "Mine");
    git(rig.cwd, "switch", "-q", "main");
    const theirs = git(rig.cwd, "rev-parse", "feature");
    const { json } = await during(rig, ["--commit"], () => git(rig.cwd, "switch", "-q", "feature"));
    expect(json).toMatchObject({ branch: "main", commit: git(rig.cwd, "rev-parse", "main").trim() });
    expect(git(rig.cwd, "show", "main:src/cart.js")).toBe(FIXED_CART);
    expect({ tip: git(rig.cwd, "rev-parse", "HEAD"), changes: rig.changes() }).toEqual({
      tip: theirs,
      changes: "",
    });
  });

  test("the user saves the fixed file, which is kept and never committed", async () => {
    const [rig, typed] = [createFixRig(), `${BUGGY_CART}const half = \n`];
    const { json } = await during(rig, ["--commit"], () => writeFiles(rig.cwd, { "src/cart.js": typed }));
    expect({ outcome: json.outcome, commit: json.commit, cart: rig.read() }).toEqual({
      outcome: "conflict",
      commit: null,
      cart: typed,
    });
  });

  test("the user saves a test that would pass any fix, which does not change the verdict", async () => {
    const rig = createFixRig({ fixes: [[cartPatch(`${BUGGY_CART}// idle\n`)]] });
    const { json } = await during(rig, ["--commit"], () => writeFiles(rig.cwd, { "test/cart.test.js": "" }));
    expect(json.outcome).toBe("verify_failed");
  });

  test("the user commits, and the fix is tested again on top of that", async () => {
    const rig = createFixRig();
    const { json } = await during(rig, ["--commit"], () =>
      git(rig.cwd, "commit", "-q", "--allow-empty", "-m", "Mine"),
    );
    expect(git(rig.cwd, "log", "-1", "--format=%s", `${json.commit}~`)).toBe("Mine\n");
  });

  test("the user begins a rebase, whose branch is then left where it is", async () => {
    const rig = createFixRig();
    git(rig.cwd, "commit", "-q", "--allow-empty", "-m", "Mine");
    const before = git(rig.cwd, "rev-parse", "main");
    const rebase = () => git(rig.cwd, "-c", "sequence.editor=echo break >>", "rebase", "-qi", "HEAD~");
    const { code } = await during(rig, ["--commit"], rebase);
    expect({ code, main: git(rig.cwd, "rev-parse", "main") }).toEqual({ code: 47, main: before });
  });

  test("the fix of another issue ends at the same moment, and both are committed", async () => {
    const [rig, gate] = [createSweepRig(2), createGate()];
    const fix = (issue) => rig.run(["issue", "fix", issue, "--commit", "--verify", gate.wait, ...gate.flags]);
    const both = Promise.all([fix("SHOP-1"), fix("SHOP-2")]);
    await gate.reached(2);
    gate.open();
    expect(await both).toMatchObject([{ code: 0 }, { code: 0 }]);
    expect(rig.git("status", "--porcelain")).toBe("");
    expect(rig.git("rev-list", "--count", "HEAD")).toBe("3");
  });

  test("a second fix is applied, which cannot prove the first one's idle change", async () => {
    const rig = createFixRig({
      fixes: [[seerPatch("acme/shop", "idle.js", null, "// idle\n")], [cartPatch(FIXED_CART)]],
    });
    const second = async () =>
      expect((await rig.fix(["--apply", "--instruction", "Again"])).json.outcome).toBe("applied");
    expect((await during(rig, [], second)).json.outcome).toBe("verify_failed");
    expect(rig.changes()).toBe(" M src/cart.js\n");
  });
});

test("a line that the user saves after the model has read the file is kept", async () => {
  const rig = createAgentRig();
  initRepository(rig.cwd, { "a.txt": "one\ntwo\nthree\nfour\nfive\n" });
  rig.script(edit("a.txt", "five", "FIVE"), () => {
    writeFiles(rig.cwd, { "a.txt": "mine\ntwo\nthree\nfour\nfive\n" });
    return conclude();
  });
  await rig.run("issue fix SHOP-4K --engine local --verify true");
  expect(readFileSync(join(rig.cwd, "a.txt"), "utf8")).toBe("mine\ntwo\nthree\nfour\nFIVE\n");
});

test("a fix that needs an untracked file is not committed as proved", async () => {
  const rig = createFixRig({ fixes: [[cartPatch(`import "./mine.js";\n${FIXED_CART}`)]] });
  writeFiles(rig.cwd, { "src/mine.js": "" });
  expect((await rig.fix([...PROVE_WITH_NODE, "--commit"])).json).toMatchObject({
    outcome: "verify_failed",
    commit: null,
  });
  expect((await rig.fix(PROVE_WITH_NODE)).json.outcome).toBe("applied");
});

test.each([
  ["is refused, as no clone would have it", {}, "verify_failed"],
  [
    "is kept where the project needed that file before",
    { "setup.sh": "touch src/rates.local.js\n" },
    "applied",
  ],
])("a fix that needs an ignored file %s", async (_, files, outcome) => {
  const fixes = [[cartPatch(`import "./rates.local.js";\n${FIXED_CART}`)]];
  const rig = createFixRig({ fixes }, { ".gitignore": "*.local.js\n", ...files });
  writeFiles(rig.cwd, { "src/rates.local.js": "" });
  expect((await rig.fix(["--verify", "node src/cart.js", "--commit"])).json.outcome).toBe(outcome);
});

test.skipIf(process.getuid() !== 0)(
  "a fix that root applies leaves the file and its records to their owner",
  async () => {
    const rig = createFixRig();
    for (const path of ["src/cart.js", ".git"]) chownSync(join(rig.cwd, path), 54321, 54321);
    writeFiles(rig.home, { ".gitconfig": "[safe]\ndirectory = *\n" });
    await rig.fix(["--verify", "true"]);
    for (const path of ["sentry-undo", "sentry-undo/1.json", "sentry", "sentry/fixes/SHOP-4K.json"])
      expect(statSync(join(rig.cwd, ".git", path)).uid, path).toBe(54321);
    expect(statSync(join(rig.cwd, "src/cart.js"))).toMatchObject({
      uid: 54321,
      gid: 54321,
      size: FIXED_CART.length,
    });
  },
);

test("a fix of the same size gives a Python file another time, and so does its undo", async () => {
  const fixes = [[seerPatch("acme/shop", "rate.py", "X = 1\n", "X = 2\n")]];
  const rig = createFixRig({ fixes }, { "rate.py": "X = 1\n" });
  const second = () => Math.floor(statSync(join(rig.cwd, "rate.py")).mtimeMs / 1000);
  for (const words of ["issue fix acme/SHOP-4K --apply", "issue undo"]) {
    const before = second();
    await rig.run(words);
    expect(second()).not.toBe(before);
  }
});

test("a commit does not run the fix's version of a filter's script", async () => {
  const gate = createGate();
  const [old, fresh] = [hook("cat"), hook(`${gate.note()}; cat`)];
  const rig = createFixRig(
    { fixes: [[cartPatch(FIXED_CART), seerPatch("acme/shop", "tools/strip", old, fresh)]] },
    { "tools/strip": old, ".gitattributes": "*.js filter=strip\n" },
  );
  git(rig.cwd, "config", "filter.strip.clean", "tools/strip");
  git(rig.cwd, "config", "filter.strip.smudge", "cat");
  git(rig.cwd, "config", "filter.strip.required", "true");
  expect((await rig.fix(["--commit"])).json.commit).not.toBeNull();
  expect(gate.notes()).toEqual([]);
  expect(rig.changes()).toBe("");
});

describe("hooks", () => {
  test("add to the message, and what they reformat is committed, proved again and left in the tree", async () => {
    const rig = createFixRig();
    writeFiles(rig.cwd, {
      "staged.txt": "mine",
      ".git/hooks/commit-msg": hook('echo "Change-Id: I1" >> "$1"'),
      ".git/hooks/pre-commit": hook("echo '// tidy' >> src/cart.js; git add src/cart.js"),
    });
    git(rig.cwd, "add", "staged.txt");
    const { json } = await rig.fix([...PROVE_WITH_NODE, "--commit"]);
    expect(git(rig.cwd, "log", "-1", "--format=%T %B")).toMatch(
      new RegExp(`^${json.proof.tree} [^]*Fixes SHOP-4K\\s+Change-Id: I1`),
    );
    expect({ cart: rig.read(), changes: rig.changes() }).toEqual({
      cart: `${FIXED_CART}// tidy\n`,
      changes: "A  staged.txt\n",
    });
  });

  test("that break the fix leave nothing committed", async () => {
    const rig = createFixRig();
    writeFiles(rig.cwd, {
      ".git/hooks/pre-commit": hook("echo 'broken(' >> src/cart.js; git add src/cart.js"),
    });
    expect((await rig.fix([...PROVE_WITH_NODE, "--commit"])).json).toMatchObject({
      outcome: "verify_failed",
      commit: null,
    });
    expect(rig.changes()).toBe("");
  });

  test("that refuse leave the fix in the tree, and the index and history as they were", async () => {
    const rig = createFixRig();
    writeFiles(rig.cwd, { ".git/hooks/pre-commit": hook("echo lint failed; exit 1") });
    const { json, error } = await rig.fix(["--commit"]);
    expect(json).toMatchObject({ outcome: "applied", commit: null });
    expect(error.message).toContain("lint failed");
    expect(rig.changes()).toBe(" M src/cart.js\n");
  });

  test("are the base's and not the fix's, and get no token", async () => {
    const gate = createGate();
    const [old, fresh] = ["base", "fix"].map((who) => hook(gate.note(`${who}$SENTRY_AUTH_TOKEN`)));
    const rig = createFixRig(
      { fixes: [[seerPatch("acme/shop", ".husky/pre-commit", old, fresh)]] },
      { ".husky/pre-commit": old },
    );
    git(rig.cwd, "config", "core.hooksPath", ".husky");
    expect((await rig.fix(["--commit", ...gate.flags])).json.commit).not.toBeNull();
    expect(gate.notes()).toEqual(["base"]);
  });

  test("that are stopped leave no commit, as the result says", async () => {
    const [rig, gate] = [createFixRig(), createGate()];
    writeFiles(rig.cwd, { ".git/hooks/post-commit": hook(gate.wait) });
    const child = rig.spawn(["issue", "fix", "acme/SHOP-4K", "--commit", ...gate.flags]);
    await gate.reached();
    child.kill("SIGTERM");
    expect(await child.exited).not.toBe(0);
    expect({ commits: git(rig.cwd, "rev-list", "--count", "HEAD"), changes: rig.changes() }).toEqual({
      commits: "1\n",
      changes: "",
    });
  });

  test("and --setup cannot change the repository's configuration or hooks", async () => {
    const rig = createSweepRig(1);
    writeFiles(rig.cwd, { ".git/hooks/pre-commit": hook('cd "$(mktemp -d)" && git init -q --bare; true') });
    const config = readFileSync(join(rig.cwd, ".git/config"), "utf8");
    const setup = 'git config core.hooksPath "$PWD/hooks"; mkdir -p .git/hooks; touch .git/hooks/pre-push';
    expect(outcomesOf(await rig.sweep(["--setup", setup, "--verify", "true"]))).toEqual(["committed"]);
    expect(readFileSync(join(rig.cwd, ".git/config"), "utf8")).toBe(config);
    expect(existsSync(join(rig.cwd, ".git/hooks/pre-push"))).toBe(false);
  });

  test("a pre-push hook sees the commit, the address and its own settings, and its refusal stands", async () => {
    const rig = createSweepRig(2);
    const remote = rig.addRemote("git@bitbucket.org:acme/shop.git");
    rig.git("config", "secrets.patterns", "part2");
    rig.git("config", "review.server", "https://me:canary@example.com");
    rig.git("config", "github.token", "canary");
    rig.git("config", "http.extraHeader", "Authorization: canary");
    writeFiles(rig.cwd, {
      ".git/hooks/pre-push": hook(`case "$2" in *.git) ;; *) exit 0;; esac
git config --list | grep canary && exit 1
read _ commit _; ! git show "$commit" | grep "$(git config secrets.patterns || echo nothing)"`),
    });
    const { json } = await rig.sweep(["--pr"]);
    expect(remote("branch", "--list", "sentry/*")).toBe("sentry/SHOP-1");
    expect(json.issues[1].error.message).toContain("A hook refused the push");
  });
});

describe("a sweep", () => {
  test("works in a submodule that has a configuration for each worktree", async () => {
    const rig = createSweepRig(1);
    const outer = join(rig.home, "outer");
    initRepository(outer, { "a.txt": "" });
    git(outer, "submodule", "--quiet", "add", rig.cwd, "shop");
    const cwd = join(outer, "shop");
    git(cwd, "config", "extensions.worktreeConfig", "true");
    const config = () => readFileSync(join(outer, ".git/modules/shop/config"), "utf8");
    const before = config();
    expect(outcomesOf(await rig.sweep(["--repo", "acme/shop", "--verify", "git status"], { cwd }))).toEqual([
      "committed",
    ]);
    expect({ config: config(), part: git(cwd, "show", `sentry/SHOP-1:${partOf(1)}`) }).toEqual({
      config: before,
      part: "mended\n",
    });
  });

  test.skipIf(!Bun.which("git-lfs"))("pushes a fix's LFS object with its branch", async () => {
    const rig = createSweepRig(1);
    const remote = rig.addRemote("git@bitbucket.org:acme/shop.git");
    rig.git("lfs", "install", "--local");
    rig.git("config", "lfs.url", `file://${remote.folder}`);
    rig.git("lfs", "track", "*.csv");
    writeFiles(rig.cwd, { "old.csv": "old\n" });
    rig.git("add", "--all");
    rig.git("commit", "-qm", "Track");
    rig.git("push", "-q", "origin", "main");
    rig.seer.byIssue[idOf(1)].fixes = [[seerPatch("acme/shop", "new.csv", null, "new\n")]];
    const { json } = await rig.sweep(["--pr", "--verify", "grep -x old old.csv"]);
    expect(json.issues[0].error).toBeNull();
    const [, one, two, rest] = /sha256:(..)(..)(\w+)/.exec(remote("show", "sentry/SHOP-1:new.csv"));
    expect(readFileSync(join(remote.folder, "lfs/objects", one, two, one + two + rest), "utf8")).toBe(
      "new\n",
    );
  });

  test.skipIf(!Bun.which("git-crypt"))(
    "tests files under git-crypt in the clear, and commits them encrypted",
    async () => {
      const rig = createSweepRig(1);
      rig.git("crypt", "init");
      writeFiles(rig.cwd, { ".gitattributes": "src/* filter=git-crypt diff=git-crypt\n" });
      rig.git("add", "--all");
      rig.git("add", "--renormalize", ".");
      rig.git("commit", "-qm", "Encrypt");
      expect(outcomesOf(await rig.sweep(["--verify", `grep -E 'broken|mended' ${partOf(1)}`]))).toEqual([
        "committed",
      ]);
      const blob = `sentry/SHOP-1:${partOf(1)}`;
      expect(rig.git("cat-file", "blob", blob)).toContain("GITCRYPT");
      expect(rig.git("cat-file", "--filters", blob)).toBe("mended");
    },
  );

  test("gives a fix whose tests never end a verdict, and goes on", async () => {
    const rig = createSweepRig(2);
    const flags = ["--verify", `! grep -q mended ${partOf(1)} || sleep 600`, "--test-timeout", "3s"];
    expect(outcomesOf(await rig.sweep(flags))).toEqual(["verify_failed", "committed"]);
  });

  test("lets the model read installed packages", async () => {
    const rig = createSweepRig(1, { ".gitignore": "node_modules\n" });
    writeFiles(rig.cwd, { "node_modules/pad/index.js": "the package\n" });
    rig.script({ calls: [["read", { path: "node_modules/pad/index.js" }]] }, conclude({ decline: true }));
    await rig.sweep(["--engine", "local"]);
    expect(rig.asked.at(-1).results[0]).toContain("the package");
  });
});
