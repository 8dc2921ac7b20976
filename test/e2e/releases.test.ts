import { expect, test } from "bun:test";
import { join } from "node:path";
import { issues } from "../sandbox/issues.ts";
import { repos } from "../sandbox/organizations.ts";
import { pushed } from "../sandbox/release-commits.ts";
import { addRelease, findRelease } from "../sandbox/releases.ts";
import { addOrgToken } from "../sandbox/world.ts";
import { createFixRig, until } from "../support/fix-rig.ts";
import { git, initRepository } from "../support/repository.ts";
import { createRig, type Rig } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";

const seed = (rig: Rig, version: string, more = {}) =>
  addRelease(rig.world, { org: "acme", version, projects: ["shop"], ...more });
const subjectsOf = (rig: Rig, version: string) =>
  findRelease(rig.world, version).commits.map(({ message }) => message);

function commit(rig: Rig, message: string, files = {}): string {
  writeFiles(rig.cwd, files);
  git(rig.cwd, "add", "--all");
  git(rig.cwd, "commit", "--quiet", "--allow-empty", `--message=${message}`);
  return git(rig.cwd, "rev-parse", "HEAD").trim();
}

/** These need no process of their own. */
const run = (rig: Rig, words: string | string[], options = {}) => rig.runOnSentryIo(words, options);

test("a fix that is committed and released resolves its issue in that release", async () => {
  const rig = createFixRig();
  expect((await rig.fix(["--commit"])).code).toBe(0);
  const version = (await rig.run("release propose-version")).stdout;
  expect(version).toBe(git(rig.cwd, "rev-parse", "HEAD"));
  const release = `acme/${version.trim()}`;
  expect((await rig.run(`release create ${release} -p shop`)).code).toBe(0);
  const issue = async () =>
    (await rig.run("issue view acme/SHOP-4K --json --fields status,statusDetails")).json;
  expect((await issue()).status).toBe("unresolved");

  // The repository is connected, but Sentry could not fetch a commit that is not pushed.
  expect((await rig.run(`release set-commits ${release} --json`)).json.sent.mode).toBe("local");
  expect(await issue()).toEqual({ status: "resolved", statusDetails: { inRelease: version.trim() } });
});

test("an issue that a release resolves comes back only with an event from that release on", async () => {
  const rig = createRig();
  const crash = (version: string) => run(rig, `event send acme/shop -m Crash -r ${version}`);
  await crash("shop@2.4.1");
  const issue = issues(rig.world).find(({ title }) => title === "Crash");
  initRepository(rig.cwd, {});
  commit(rig, `Mend it\n\nFixes ${issue.shortId}`);
  await run(rig, "release set-commits acme/3.0 --create -p shop");
  await crash("shop@2.4.1");
  expect(issue.status).toBe("resolved");
  await crash("3.0");
  expect(issue.substatus).toBe("regressed");
});

test("a CI token carries out a whole release, with only SENTRY_PROJECT set", async () => {
  const rig = createRig();
  initRepository(rig.cwd, { "a.js": "" });
  const head = git(rig.cwd, "rev-parse", "HEAD").trim();
  pushed(rig.world).set("acme/shop", [{ id: head, message: "Start" }]);
  const token = addOrgToken(rig.world, {
    org: "acme",
    url: "https://sentry.io",
    region_url: "https://us.sentry.io",
  });
  const env = { SENTRY_AUTH_TOKEN: token, SENTRY_PROJECT: "shop" };
  const version = "shöp@1.0+build 7#?%";
  for (const [verb, ...rest] of [
    ["new"],
    ["set-commits", "--auto"],
    ["finalize", "--released", "1790000000"],
    ["deploy", "production", "-t", "90"],
  ])
    expect(await run(rig, ["releases", verb, version, ...rest], { env })).toMatchObject({ code: 0 });
  await until(() => subjectsOf(rig, version).length > 0);

  const { json } = await run(rig, ["release", "view", version, "--commits", "--json"], { env });
  expect(json).toMatchObject({
    dateReleased: "2026-09-21T14:13:20.000Z",
    commits: [{ id: head }],
    deployCount: 1,
  });
  expect(Date.parse(json.lastDeploy.dateFinished) - Date.parse(json.lastDeploy.dateStarted)).toBe(90_000);
  expect((await run(rig, "info --json", { env })).json.config).toMatchObject({
    org: "acme",
    project: "shop",
  });
});

test("create finalizes and links a release that an event made, and keeps a date that is there", async () => {
  const rig = createRig();
  const line = "release create acme/shop@2.4.1 -p shop,web --finalize --url https://example.com/r --json";
  const { json } = await run(rig, line);
  expect(json).toMatchObject({
    url: "https://example.com/r",
    dateReleased: expect.any(String),
    projects: [{ slug: "shop" }, { slug: "web" }],
  });
  expect((await run(rig, line)).json.dateReleased).toBe(json.dateReleased);
  expect((await run(rig, "release create acme/3 -p shpo --json")).error.code).toBe("target_unknown");
});

test("archive hides, restore restores, and neither creates", async () => {
  const rig = createRig();
  seed(rig, "1.0", { sessions: { total: 100_000, crashed: 1 } });
  await run(rig, "release archive acme/1.0");
  expect((await run(rig, "releases acme/shop")).stdout).not.toContain("1.0");
  await run(rig, "release restore acme/1.0");
  expect((await run(rig, "releases acme/shop -s cfs")).stdout.split("\n")[1]).toMatch(/^1\.0 .* 99\.99%/);
  expect((await run(rig, "release restore acme/2.0")).code).toBe(23);
  expect(findRelease(rig.world, "2.0")).toBeUndefined();
});

test("dry runs and bad input send no change", async () => {
  const rig = createRig();
  seed(rig, "1.0");
  for (const line of [
    "create acme/2 -p shop",
    "finalize acme/1.0",
    "archive acme/1.0",
    "deploy acme/1.0 qa",
    "delete acme/1.0",
  ])
    expect((await run(rig, `release ${line} --dry-run`)).stdout).toStartWith("Would ");
  for (const line of [
    "create acme/ -p shop",
    "create acme/a/b -p shop",
    "create acme/LATEST -p shop",
    "finalize acme/1.0 --released 2026-02-30",
    "set-commits acme/1.0 --commit acme/shop",
    "deploy acme/1.0 a/b",
  ])
    expect({ line, code: (await run(rig, `release ${line}`)).code }).toEqual({ line, code: 21 });
  for (const line of [
    "delete acme/1.0",
    "set-commits acme/1.0 --auto --from v1",
    "deploy acme/1.0 qa -t 5 --started 5",
  ])
    expect({ line, code: (await run(rig, `release ${line}`)).code }).toEqual({ line, code: 2 });
  const branch = await run(rig, "release create feature/cart", { env: { SENTRY_ORG: "acme" } });
  expect(branch.stderr).toContain("cannot hold a slash");
  expect(rig.sandbox.sent(/^(POST|PUT|DELETE)/)).toEqual([]);
});

test("a list of environments has no nameless one after its last comma", async () => {
  const rig = createRig();
  await run(rig, ["release", "list", "acme/", "-e", "production, staging,"]);
  expect(rig.sandbox.requests.at(-1).query.getAll("environment")).toEqual(["production", "staging"]);
});

test("delete deletes, or points to archive", async () => {
  const rig = createRig();
  seed(rig, "1.0");
  expect((await run(rig, "release delete acme/1.0 -y --json")).json.deleted).toBe(true);
  expect(findRelease(rig.world, "1.0")).toBeUndefined();
  expect((await run(rig, "release delete acme/shop@2.4.1 -y")).stderr).toContain("release archive");
});

test("a deploy is not repeated after an outage, and commits are after a 409", async () => {
  const rig = createRig();
  initRepository(rig.cwd, {});
  const release = seed(rig, "1.0", { isLocked: true });
  rig.sandbox.intercept(({ path }) => {
    if (rig.sandbox.sent(/^PUT/).length === 3) release.isLocked = false;
    return path.endsWith("/deploys/") ? new Response("", { status: 502 }) : undefined;
  });
  expect((await run(rig, "release deploy acme/1.0 qa")).stderr).toContain("may have been recorded");
  expect(rig.sandbox.sent(/^POST/)).toHaveLength(1);
  expect((await run(rig, "release set-commits acme/1.0 --local")).code).toBe(0);
  expect(subjectsOf(rig, "1.0")).toEqual(["Start"]);
});

test("local commits go back to the previous release, and a second run loses none", async () => {
  const rig = createRig();
  initRepository(rig.cwd, { "old.js": "1\n" });
  seed(rig, "1.0");
  await run(rig, "release set-commits acme/1.0 --local");
  seed(rig, "1.1");
  git(rig.cwd, "mv", "old.js", "né\nw.js");
  commit(rig, "Move\n\nM");
  commit(rig, "A");
  const again = () => run(rig, "release set-commits acme/1.1 --local --initial-depth 1");
  await again();
  expect(findRelease(rig.world, "1.1").commits).toMatchObject([
    { message: "A", repository: "acme/shop", changes: [] },
    {
      message: "Move\n\nM",
      changes: [
        { type: "A", path: "né\nw.js" },
        { type: "D", path: "old.js" },
      ],
    },
  ]);
  expect((await again()).stdout).toContain("no new commits");
  commit(rig, "Docs", { "docs/a.md": "" });
  await again();
  expect(subjectsOf(rig, "1.1")).toEqual(["Docs", "A", "Move\n\nM"]);
  await run(rig, "release set-commits acme/1.1 --from HEAD~3 --path docs");
  expect(subjectsOf(rig, "1.1")).toEqual(["Docs"]);
  commit(rig, "Skipped #skipsentry");
  expect((await run(rig, "release set-commits acme/1.1 --from HEAD~2")).stdout).toContain("Set 1 commit on");
  await run(rig, "release set-commits acme/1.1 --clear");
  expect(subjectsOf(rig, "1.1")).toEqual([]);
});

test("a shallow clone sends what it has, blames no file, and names the commit that it lacks", async () => {
  const rig = createRig();
  initRepository(rig.cwd, { "a.js": "" });
  const baseline = commit(rig, "Old");
  seed(rig, "1.0");
  await run(rig, "release set-commits acme/1.0 --local");
  commit(rig, "New", { "b.js": "" });
  git(rig.tmp, "clone", "--quiet", "--depth=1", `file://${rig.cwd}`, "clone");
  seed(rig, "1.1");
  const cwd = join(rig.tmp, "clone");
  expect((await run(rig, "release set-commits acme/1.1 --require-baseline", { cwd })).code).toBe(23);
  const { code, stderr } = await run(rig, "release set-commits acme/1.1", { cwd });
  expect({ code, stderr }).toEqual({
    code: 0,
    stderr: expect.stringMatching(new RegExp(`${baseline}.*fetch-depth: 0`)),
  });
  expect(findRelease(rig.world, "1.1").commits).toMatchObject([{ message: "New", changes: [] }]);

  // Sentry now lists that clone's repository, but has nowhere to fetch it from.
  expect((await run(rig, "release set-commits acme/1.1 --auto --json", { cwd })).error.code).toBe(
    "not_found",
  );
});

const AZURE = "https://dev.azure.com/acme/Web%20Shop/_git/store";
const OLD_AZURE = "https://acme.visualstudio.com/Web%20Shop/_git/store";
const BITBUCKET = "https://git.acme.test/bitbucket/projects/WEB/repos/store/browse";

test.each([
  ["git@ssh.dev.azure.com:v3/acme/Web%20Shop/store", OLD_AZURE],
  ["git@ssh.dev.azure.com:v3/acme/Web Shop/store", AZURE],
  ["acme@vs-ssh.visualstudio.com:v3/acme/store/store", "https://acme.visualstudio.com/_git/store"],
  ["https://acme@dev.azure.com/acme/Web%20Shop/_git/store", OLD_AZURE],
  ["https://acme.visualstudio.com/DefaultCollection/Web%20Shop/_git/store", AZURE],
  ["https://git.acme.test/bitbucket/scm/web/store.git", BITBUCKET],
  ["ssh://git@git.acme.test:7999/web/store.git", BITBUCKET],
  ["ssh://git@git.acme.test:7999/~jo/store.git", "https://git.acme.test/users/jo/repos/store/browse"],
  ["git@gitlab.com:acme/shop.git", "https://gitlab.com/acme/shop"],
])("--auto finds the remote %s at %s", async (remote, url) => {
  const rig = createRig();
  const release = seed(rig, "1.0");
  repos(rig.world).push({ id: "810", org: "acme", name: "The store", status: "active", commits: [], url });
  initRepository(rig.cwd, { "a.js": "" }, remote);
  const { stderr } = await run(rig, "release set-commits acme/1.0 --auto");
  expect(stderr).toMatch(/reports no failure.*release view acme\/1.0 --commits/s);
  expect(release.refs).toMatchObject([{ repository: "The store" }]);
});

test("--auto takes CI's word without a checkout, and submodules from one", async () => {
  const rig = createRig();
  const release = seed(rig, "1.0");
  const [head, pinned] = ["a".repeat(40), "b".repeat(40)];
  await run(rig, "release set-commits acme/1.0 --auto", {
    env: { GITHUB_REPOSITORY: "Acme/Web", GITHUB_SHA: head },
  });
  expect(release.refs).toMatchObject([{ repository: "acme/web", commit: head }]);

  initRepository(rig.cwd, {
    ".gitmodules": '[submodule "w"]\npath = ui\nurl = https://github.com/acme/web.git\n',
  });
  git(rig.cwd, "update-index", "--add", "--cacheinfo", `160000,${pinned},ui`);
  git(rig.cwd, "commit", "--quiet", "--message=Pin");
  expect((await run(rig, "release set-commits acme/1.0 --auto --submodules")).stderr).toContain(
    "only fetch what is pushed",
  );
  expect(release.refs).toMatchObject([
    { repository: "acme/shop" },
    { repository: "acme/web", commit: pinned },
  ]);
});

test("propose-version prints the first version that is set, and nothing else", async () => {
  const rig = createRig();
  writeFiles(rig.cwd, { "event.json": '{"pull_request":{"head":{"sha":"own"}}}' });
  const env = {
    SENTRY_RELEASE: " ",
    GITHUB_SHA: "merge",
    GITHUB_EVENT_PATH: "event.json",
    SENTRY_AUTH_TOKEN: undefined,
  };
  expect(await run(rig, "release propose-version", { env })).toEqual({
    code: 0,
    stdout: "merge\n",
    stderr: "",
  });
  expect((await run(rig, "release propose-version --pull-request-head", { env })).stdout).toBe("own\n");
  expect(await run(rig, "release propose-version")).toMatchObject({ code: 20, stdout: "" });
  writeFiles(rig.cwd, {
    "build.gradle": "",
    "app/build.gradle": ' applicationId "com.a.b"\n versionName "1.2"\n',
  });
  expect((await run(rig, "release propose-version --android")).stdout).toBe("com.a.b@1.2\n");
});

test("info is a guard", async () => {
  const rig = createRig();
  const codeOf = async (line: string, env = {}) => (await run(rig, line, { env })).code;
  expect(await codeOf("info")).toBe(1);
  expect(await codeOf("info --no-defaults")).toBe(0);
  expect(await codeOf("info", { SENTRY_PROJECT: "acme/shop" })).toBe(0);
  for (const SENTRY_AUTH_TOKEN of ["wrong", undefined]) {
    expect(await codeOf("info --no-defaults", { SENTRY_AUTH_TOKEN })).toBe(1);
    const { code, json } = await run(rig, "info --config-status-json", { env: { SENTRY_AUTH_TOKEN } });
    expect({ code, successful: json.auth.successful }).toEqual({ code: 0, successful: false });
  }
});

test("a narrow list gives up columns before it cuts a commit's hash, which must be whole to be used", async () => {
  const rig = createRig();
  const version = "f1c298dd".repeat(5);
  await rig.run(`release create acme/${version} --project shop`);
  const screen = rig.terminal("release list acme/", { columns: 80 });
  await screen.exited();
  expect(screen.text()).toContain(version);
});
