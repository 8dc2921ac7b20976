import { expect, test } from "bun:test";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { issues } from "../sandbox/issues.ts";
import { conclude } from "../support/agent.ts";
import { createSweepRig, idOf, mendPart, outcomesOf, partOf, partPatch } from "../support/backlog.ts";
import { onGitHub, withGh } from "../support/forge.ts";
import { createGate } from "../support/gate.ts";
import { writeFiles } from "../support/scratch.ts";
import { seerPatch } from "../support/seer-diff.ts";

const GITLAB = "git@gitlab.acme.test:acme/shop.git";

function addPrivateCommit(rig): string {
  writeFiles(rig.cwd, { "private.txt": "not for the remote\n" });
  rig.git("add", "private.txt");
  rig.git("commit", "--quiet", "--message=Private");
  return rig.git("rev-parse", "HEAD");
}

function addScript(folder: string, path: string, script: string): void {
  writeFiles(folder, { [path]: `#!/bin/sh\n${script}\n` });
}

withGh(
  "gh opens a draft for each branch, which holds nothing of the user's, and Seer publishes nothing",
  async () => {
    const { rig, remote, github } = onGitHub(4);
    const unpushed = addPrivateCommit(rig);
    const workflow = seerPatch("acme/shop", ".github/workflows/x.yml", null, "on: push\n");
    Object.assign(rig.seer.byIssue, {
      [idOf(2)]: { fixes: [[partPatch(1)]] },
      [idOf(3)]: { fixes: [[workflow]] },
    });
    remote("branch", "sentry/SHOP-4", "main");

    const first = await rig.sweep(["--pr", "--jobs", "1"]);
    expect(first.code).toBe(0);
    expect(outcomesOf(first)).toEqual(["committed", "committed", "committed", "skipped"]);
    expect(github.pulls).toMatchObject([{ draft: true, headRefName: "sentry/SHOP-1", baseRefName: "main" }]);
    const [{ url, body }] = github.pulls;
    expect(body).toMatch(
      /^Fixes SHOP-1 .*issues\/9001\/[\s\S]*coupon\.percent[\s\S]*no test was run[\s\S]*Fixes SHOP-2/,
    );
    expect(first.json.issues.map(({ pr_urls, error }) => [pr_urls, error?.code])).toEqual([
      [[url], undefined],
      [[url], undefined],
      [[], "would_publish"],
      [[], undefined],
    ]);
    expect(remote("rev-list", "--all", "--topo-order").split("\n")).toEqual([
      first.json.issues[0].commit,
      first.json.base,
    ]);
    expect(() => remote("cat-file", "-e", unpushed)).toThrow();
    expect(rig.seer.published).toEqual([]);

    const refused = await rig.sweep(["--pr", "--base", "HEAD"]);
    expect({ code: refused.code, message: refused.error.message }).toEqual({
      code: 21,
      message: expect.stringContaining("would publish"),
    });
  },
);

withGh("a push is kept when the request is refused, and the next sweep opens it", async () => {
  const { rig, remote, github } = onGitHub(1);
  github.refusal = "GitHub Actions is not permitted to create or approve pull requests";
  const [row] = (await rig.sweep(["--pr"])).json.issues;
  expect(row.outcome).toBe("committed");
  expect(remote("rev-parse", row.branch)).toEqual(row.commit);
  expect(row.error.message).toContain(github.refusal);
  expect(row.pr_link).toBe("https://github.localhost/acme/shop/compare/main...sentry/SHOP-1?expand=1");

  github.refusal = undefined;
  const [again] = (await rig.sweep(["--pr"])).json.issues;
  expect(again.pr_urls).toEqual([github.pulls[0].url]);
  expect(again.error).toBeNull();
  expect(rig.starts()).toHaveLength(1);
  expect(github.pulls[0].body).toContain("coupon.percent");
});

withGh("`fix --engine local --pr` publishes the fix alone, and hostile text stays text", async () => {
  const { rig, remote, github } = onGitHub(1);
  const [issue] = issues(rig.world);
  issue.title = "--repo=x $(id) @octocat closes #7 jo@example.com josephine part 1 is broken";
  issue.events[0].user = { id: "u-4711", username: "josephine" };
  const cause = "josephine (u-4711) saw it.\n```\n/merge\ncc @acme/all, fixes #8 and resolves SHOP-9";
  rig.answer((asked) => (asked.results.length > 0 ? conclude({ cause }) : mendPart(asked)));
  addPrivateCommit(rig);
  writeFiles(rig.cwd, { "private.txt": "edited\n" });

  const command = "issue fix acme/SHOP-1 --engine local --pr --json";
  const { code, json } = await rig.run(command);
  const [{ url, title, body }] = github.pulls;
  expect({ code, pr_urls: json.pr_urls, branch: json.branch }).toEqual({
    code: 0,
    pr_urls: [url],
    branch: "sentry/SHOP-1",
  });
  expect(remote("diff", "--name-only", "main", json.branch)).toBe(partOf(1));
  expect(rig.git("status", "--porcelain")).toBe("M private.txt");
  expect(rig.leftovers()).toEqual([]);
  expect(title).toStartWith('Fix "--repo=x $(id) ＠octocat #7 [email] [user data]');
  for (const text of [title, body, remote("log", "-1", "--format=%B", json.branch)])
    expect(text).not.toMatch(/@|(closes|fixes) #|resolves SHOP|josephine|4711|^\/merge/m);

  const paid = rig.asked.length;
  const second = await rig.run(command);
  expect(second.error.code).toBe("conflict");
  expect(rig.asked.length).toEqual(paid);
});

test("a branch that someone pushed meanwhile is not overwritten", async () => {
  const rig = createSweepRig(1);
  const remote = rig.addRemote("git@bitbucket.org:acme/shop.git");
  const theirs = remote("commit-tree", "-p", "main", "-m", "Theirs", "main^{tree}");
  remote("config", "receive.denyNonFastForwards", "false");
  const gate = createGate();
  const sweeping = rig.sweep([
    "--pr",
    "--verify",
    `! grep -q mended ${partOf(1)} || ${gate.wait}`,
    ...gate.flags,
  ]);
  await gate.reached();
  remote("branch", "sentry/SHOP-1", theirs);
  gate.open();
  const { code, json } = await sweeping;
  const [row] = json.issues;
  expect(code).toBe(0);
  expect(remote("rev-parse", "sentry/SHOP-1")).toEqual(theirs);
  expect(rig.git("rev-parse", "sentry/SHOP-1")).toEqual(row.commit);
  expect(row.error.message).toContain("origin did not take sentry/SHOP-1");
});

test.each([
  ["one branch is that issue's failure", "SHOP-1", 0, "sentry/SHOP-2"],
  ["every branch fails the sweep", "SHOP", 1, ""],
])("a remote that refuses %s", async (_, refused, exit, taken) => {
  const rig = createSweepRig(2);
  const remote = rig.addRemote("git@bitbucket.org:acme/shop.git");
  writeFiles(remote.folder, { "hooks/pre-receive": `#!/bin/sh\n! grep -q ${refused}\n` });
  const { code, json } = await rig.sweep(["--pr"]);
  expect({ code, taken: remote("branch", "--list", "sentry/*") }).toEqual({ code: exit, taken });
  expect(json.issues[0].error.message).toContain("origin did not take sentry/SHOP-1");
  expect(rig.branches()).toEqual(["sentry/SHOP-1", "sentry/SHOP-2"]);

  rmSync(join(remote.folder, "hooks/pre-receive"));
  expect((await rig.sweep(["--pr"])).code).toBe(0);
  expect(remote("branch", "--list", "sentry/*")).toBe("sentry/SHOP-1\n  sentry/SHOP-2");
  expect(rig.starts()).toHaveLength(2);
});

test("a change to CI is pushed once a person has approved it", async () => {
  const rig = createSweepRig(1);
  const remote = rig.addRemote("git@bitbucket.org:acme/shop.git");
  rig.seer.byIssue[idOf(1)].fixes = [[seerPatch("acme/shop", "bitbucket-pipelines.yml", null, "image: x\n")]];
  const screen = rig.terminal("issue sweep acme/shop --pr --yes");
  await screen.waitFor("changes bitbucket-pipelines.yml");
  expect(remote("branch", "--list", "sentry/*")).toBe("");
  screen.type("y");
  expect(await screen.exited()).toBe(0);
  expect(remote("branch", "--list", "sentry/*")).toBe("sentry/SHOP-1");
});

test("branches of an earlier sweep are published later, unless they stand on unpushed commits", async () => {
  const rig = createSweepRig(2);
  const remote = rig.addRemote("git@bitbucket.org:acme/shop.git");
  await rig.sweep(["--limit", "1"]);
  addPrivateCommit(rig);
  await rig.sweep();
  const { stdout } = await rig.run("issue sweep acme/shop --pr");
  expect(stdout).toMatch(/SHOP-1 .*Its branch is pushed now/);
  expect(stdout).toContain(
    "https://bitbucket.org/acme/shop/pull-requests/new?source=sentry%2FSHOP-1&dest=main",
  );
  expect(stdout).toContain(
    "sentry/SHOP-2 was not pushed: it starts from commits that origin/main does not have",
  );
  expect(remote("branch", "--list", "sentry/*")).toBe("sentry/SHOP-1");
});

test.skipIf(Boolean(Bun.which("glab")))(
  "GitLab is asked through push options, or through glab where it is installed",
  async () => {
    const rig = createSweepRig(2);
    const remote = rig.addRemote(GITLAB);
    const [url, log] = ["https://gitlab.acme.test/acme/shop/-/merge_requests/", join(rig.home, "log")];
    remote("config", "receive.advertisePushOptions", "true");
    addScript(
      remote.folder,
      "hooks/post-receive",
      `env | grep ^GIT_PUSH_OPTION_[0-9] | sort | cut -d= -f2- > ${log}; test -s ${log} && echo ${url}1`,
    );
    expect((await rig.sweep(["--pr", "--limit", "1"])).json.issues[0].pr_urls).toEqual([`${url}1`]);
    expect(readFileSync(log, "utf8").replaceAll("merge_request.", "")).toMatch(
      /^create\ndraft\ntarget=main\ntitle=Fix "Error: part 1 is broken"\ndescription=Fixes SHOP-1 .*\\n### Root cause.*\n$/,
    );

    addScript(rig.home, "bin/glab", `printf '%s\\n' "$@" >> ${log}; echo ${url}2`);
    const env = { PATH: `${join(rig.home, "bin")}:${rig.env.PATH}` };
    expect((await rig.sweep(["--pr"], { env })).json.issues[1].pr_urls).toEqual([`${url}2`]);
    expect(readFileSync(log, "utf8")).toMatch(
      /^mr\ncreate\n--draft\n--repo=https:\/\/gitlab.acme.test\/acme\/shop\n--title=.*\n--source-branch=sentry\/SHOP-2\n--target-branch=main\n/,
    );
  },
);

withGh("a branch that was made without a test is not published by a sweep that asks for it", async () => {
  const { rig, github } = onGitHub(1);
  await rig.sweep(["--verify", "true"]);
  const [row] = (await rig.sweep(["--pr", "--verify", `! grep -q mended ${partOf(1)}`])).json.issues;
  expect({ pulls: github.pulls, code: row.error.code }).toEqual({ pulls: [], code: "would_publish" });
  await rig.sweep(["--pr", "--verify", "true"]);
  expect(github.pulls).toHaveLength(1);
});

withGh("a patch for which Seer has opened a pull request gets no second one", async () => {
  const { rig, github } = onGitHub(1);
  const { json } = await rig.run("issue fix acme/SHOP-1 --pr --json");
  const [row] = (await rig.sweep(["--pr"])).json.issues;
  expect({ pulls: github.pulls, pr_urls: row.pr_urls }).toEqual({ pulls: [], pr_urls: json.pr_urls });
});

test.each([
  ["ci/test.yml", "include:\n  - local: /ci/test.yml\n"],
  ["jobs/deep/test.yml", "include: 'jobs/**.yml'\n"],
  ["second.yml", "include: first.yml\n"],
])("%s configures CI where GitLab's file includes it", async (path, root) => {
  const rig = createSweepRig(1, { ".gitlab-ci.yml": root, "first.yml": "include: second.yml\n" });
  const remote = rig.addRemote(GITLAB);
  rig.seer.byIssue[idOf(1)].fixes = [[seerPatch("acme/shop", path, null, "script: env\n")]];
  const [row] = (await rig.sweep(["--pr"])).json.issues;
  expect(row.error?.code).toBe("would_publish");
  expect(remote("branch", "--list", "sentry/*")).toBe("");
});

test("a YAML file that CI only watches is no configuration of it", async () => {
  const root = 'include: a.yml\ntest:\n  rules:\n    - changes: ["**/*.yml"]\n';
  const rig = createSweepRig(1, { ".gitlab-ci.yml": root });
  const remote = rig.addRemote(GITLAB);
  rig.seer.byIssue[idOf(1)].fixes = [[seerPatch("acme/shop", "locales/en.yml", null, "a: b\n")]];
  await rig.sweep(["--pr"]);
  expect(remote("branch", "--list", "sentry/*")).toBe("sentry/SHOP-1");
});

test("what a hook has added to a commit is not pushed unseen", async () => {
  const rig = createSweepRig(1, { "config.yml": "db: none\n" });
  const remote = rig.addRemote(GITLAB);
  addScript(rig.cwd, ".git/hooks/pre-commit", "git add -u");
  const [row] = (await rig.sweep(["--pr", "--setup", "echo 'db: secret' > config.yml"])).json.issues;
  expect(row.error?.message).toContain("config.yml");
  expect(remote("branch", "--list", "sentry/*")).toBe("");
});

test("a remote that pushes to another repository than it fetches from is refused before anything is spent", async () => {
  const rig = createSweepRig(1);
  rig.addRemote(GITLAB);
  rig.git("remote", "set-url", "--push", "origin", join(rig.home, "me", "fork.git"));
  const { code, error } = await rig.sweep(["--pr"]);
  expect({ code, message: error.message, starts: rig.starts() }).toEqual({
    code: 20,
    message: expect.stringContaining("fork"),
    starts: [],
  });
});

const SECRET = `token: "ghp_${"Zx81Kq0Lm3Np7Rs2Tv5Wy9Bc4Df6Gh1Jk8Qa"}"\n`;

test("a secret is not pushed from a file that git shows no diff of", async () => {
  const rig = createSweepRig(1, { ".gitattributes": "cassettes/** -diff\n" });
  const remote = rig.addRemote(GITLAB);
  rig.seer.byIssue[idOf(1)].fixes = [[seerPatch("acme/shop", "cassettes/a.yml", null, SECRET)]];
  expect((await rig.sweep(["--pr"])).json.issues[0].error.message).toContain("secret");
  expect(remote("branch", "--list", "sentry/*")).toBe("");
});

test("a file that is named after the event's user is not pushed", async () => {
  const rig = createSweepRig(1);
  const remote = rig.addRemote(GITLAB);
  const user = { email: "zebulon@example.org" };
  issues(rig.world)[0].events = [
    { eventID: "a".repeat(32), dateCreated: new Date().toISOString(), tags: [], entries: [], user },
  ];
  rig.seer.byIssue[idOf(1)].fixes[0].push(seerPatch("acme/shop", `test/${user.email}.json`, null, "{}\n"));
  expect((await rig.sweep(["--pr"])).json.issues[0].error.message).toContain("user data");
  expect(remote("branch", "--list", "sentry/*")).toBe("");
});

test.each([
  ["a secret", "a.yml", SECRET],
  ["a change to CI", ".github/workflows/x.yml", "on: push\n"],
])("Seer is not asked to publish %s unattended", async (_, path, text) => {
  const rig = createSweepRig(1);
  rig.seer.byIssue[idOf(1)].fixes = [[seerPatch("acme/shop", path, null, text)]];
  expect((await rig.run("issue fix acme/SHOP-1 --pr")).code).toBe(48);
  expect(rig.seer.published).toEqual([]);
});
