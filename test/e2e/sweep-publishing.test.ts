import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startGitHub } from "../sandbox/github.ts";
import { issues } from "../sandbox/issues.ts";
import { conclude } from "../support/agent.ts";
import { createSweepRig, idOf, mendPart, outcomesOf, partOf, partPatch } from "../support/backlog.ts";
import { writeFiles } from "../support/scratch.ts";
import { seerPatch } from "../support/seer-diff.ts";
import { KEYS } from "../support/terminal.ts";

const withGh = test.skipIf(!Bun.which("gh"));
const GITLAB = "git@gitlab.acme.test:acme/shop.git";

function onGitHub(count: number) {
  const rig = createSweepRig(count);
  const remote = rig.addRemote("git@github.localhost:acme/shop.git");
  const github = startGitHub((name) => remote("branch", "--list", name) !== "");
  Object.assign(rig.env, github.env);
  rig.answer();
  return { rig, remote, github };
}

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
    expect([first.code, outcomesOf(first)]).toEqual([0, ["committed", "committed", "committed", "skipped"]]);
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
    expect([refused.code, refused.error.message]).toEqual([21, expect.stringContaining("would publish")]);
  },
);

withGh("a push is kept when the request is refused, and the next sweep opens it", async () => {
  const { rig, remote, github } = onGitHub(1);
  github.refusal = "GitHub Actions is not permitted to create or approve pull requests";
  const [row] = (await rig.sweep(["--pr"])).json.issues;
  expect([row.outcome, remote("rev-parse", row.branch)]).toEqual(["committed", row.commit]);
  expect(row.error.message).toContain(github.refusal);
  expect(row.pr_link).toBe("https://github.localhost/acme/shop/compare/main...sentry/SHOP-1?expand=1");

  github.refusal = undefined;
  const [again] = (await rig.sweep(["--pr"])).json.issues;
  expect([again.pr_urls, again.error, rig.starts().length]).toEqual([[github.pulls[0].url], null, 1]);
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
  expect([code, json.pr_urls, json.branch]).toEqual([0, [url], "sentry/SHOP-1"]);
  expect(remote("diff", "--name-only", "main", json.branch)).toBe(partOf(1));
  expect([rig.git("status", "--porcelain"), rig.leftovers()]).toEqual(["M private.txt", []]);
  expect(title).toStartWith('Fix "--repo=x $(id) ＠octocat #7 [email] [user data]');
  for (const text of [title, body, remote("log", "-1", "--format=%B", json.branch)])
    expect(text).not.toMatch(/@|(closes|fixes) #|resolves SHOP|josephine|4711|^\/merge/m);

  const paid = rig.asked.length;
  const second = await rig.run(command);
  expect([second.error.code, rig.asked.length]).toEqual(["conflict", paid]);
});

const eventOf = (digit: string, more = {}) => ({
  eventID: digit.repeat(32),
  dateCreated: new Date().toISOString(),
  tags: [],
  entries: [],
  ...more,
});
const posted = (data) => ({ entries: [{ type: "request", data: { data } }] });
const withVars = (vars) => ({
  entries: [{ type: "exception", data: { values: [{ stacktrace: { frames: [{ vars }] } }] } }],
});

function quoting(rig, cause: string): void {
  rig.answer((asked) => (asked.results.length > 0 ? conclude({ cause }) : mendPart(asked)));
}

const published = ({ github, remote }) =>
  [github.pulls[0].title, github.pulls[0].body, remote("log", "-1", "--format=%B", "sentry/SHOP-1")].join();

withGh.each([
  ["the user of an older event that is named", { user: { username: "Zebulon" } }, "b".repeat(32)],
  ["what was posted in that event", posted({ note: "Zebulon" }), "b".repeat(32)],
  ["the user of an event that is not named", { user: { username: "zebulon" } }, "SHOP-1"],
  ["a customer in extra data", { context: { order: { customer: { name: "Zebulon" } } } }, "b".repeat(32)],
  ["a variable that names a person", withVars({ last_name: "'Zebulon'" }), "b".repeat(32)],
])("a pull request does not give away %s", async (_name, personal, reference) => {
  const forge = onGitHub(1);
  const [issue] = issues(forge.rig.world);
  issue.title = "No cart for Zebulon: part 1 is broken";
  issue.events = [eventOf("a"), eventOf("b", personal), eventOf("c")];
  quoting(forge.rig, "Zebulon has no cart.");
  expect((await forge.rig.run(`issue fix acme/${reference} --engine local --pr`)).code).toBe(0);
  expect(published(forge)).toContain("[user data] has no cart");
  expect(published(forge)).not.toContain("Zebulon");
});

withGh.each([
  ["is no longer the latest", (read) => [eventOf("a"), read, eventOf("c")], "[user data] has no cart"],
  ["has expired", () => [eventOf("a")], "Fixes SHOP-1"],
])("a later sweep keeps the user's data out when the event that was read %s", async (_name, later, text) => {
  const forge = onGitHub(1);
  const [issue] = issues(forge.rig.world);
  issue.events = [eventOf("b", posted({ note: "Zebulon" }))];
  quoting(forge.rig, "Zebulon has no cart.");
  expect((await forge.rig.sweep(["--engine", "local"])).json.issues[0].event_id).toBe("b".repeat(32));
  issue.events = later(issue.events[0]);
  await forge.rig.sweep(["--engine", "local", "--pr"]);
  expect(published(forge)).toContain(text);
  expect(published(forge)).not.toContain("Zebulon");
});

withGh("a local fix can be published from the prompt, and is not lost where that fails", async () => {
  const { rig, remote, github } = onGitHub(1);
  remote("branch", "sentry/SHOP-1", "main");
  const screen = rig.terminal("issue fix acme/SHOP-1 --engine local");
  await screen.waitFor("Open a pull request");
  screen.type(KEYS.down + KEYS.enter);
  await screen.waitFor("on origin already");
  await screen.waitFor("Open a pull request");
  remote("branch", "--delete", "sentry/SHOP-1");
  screen.type(KEYS.down + KEYS.enter);
  expect([await screen.exited(), github.pulls.length, rig.asked.length]).toEqual([0, 1, 2]);
  expect(screen.text()).toContain(github.pulls[0].url);
  expect(rig.git("status", "--porcelain")).toBe("");
});

test("a branch that someone pushed meanwhile is not overwritten", async () => {
  const rig = createSweepRig(1);
  const remote = rig.addRemote("git@bitbucket.org:acme/shop.git");
  const theirs = remote("commit-tree", "-p", "main", "-m", "Theirs", "main^{tree}");
  remote("config", "receive.denyNonFastForwards", "false");
  const setup = `git -C ${remote.folder} branch sentry/SHOP-1 ${theirs}`;
  const [row] = (await rig.sweep(["--pr", "--setup", setup])).json.issues;
  expect([remote("rev-parse", "sentry/SHOP-1"), rig.git("rev-parse", "sentry/SHOP-1")]).toEqual([
    theirs,
    row.commit,
  ]);
  expect(row.error.message).toContain("origin did not take sentry/SHOP-1");
});

test("a change to CI is pushed once a person has approved it", async () => {
  const rig = createSweepRig(1);
  const remote = rig.addRemote("git@bitbucket.org:acme/shop.git");
  rig.seer.byIssue[idOf(1)].fixes = [[seerPatch("acme/shop", "bitbucket-pipelines.yml", null, "image: x\n")]];
  const screen = rig.terminal("issue sweep acme/shop --pr --yes");
  await screen.waitFor("changes bitbucket-pipelines.yml");
  expect(remote("branch", "--list", "sentry/*")).toBe("");
  screen.type("y");
  expect([await screen.exited(), remote("branch", "--list", "sentry/*")]).toEqual([0, "sentry/SHOP-1"]);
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
