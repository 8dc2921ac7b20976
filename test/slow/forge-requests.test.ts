import { describe, expect, test } from "bun:test";
import type { PullRequest, Remark } from "../../src/lib/forge/requests.ts";
import { BRANCH, createForgeRig } from "../lib/forge/rig.ts";
import { withGh, withGlab } from "../support/forge.ts";
import { scratchFolder, writeFiles } from "../support/scratch.ts";

async function withRequest(kind: "GitHub" | "GitLab") {
  const rig = await createForgeRig(kind);
  expect((await rig.open()).failure).toBeUndefined();
  return rig;
}

const textsOf = (remarks: Remark[]) => remarks.map(({ text }) => text);

describe.each([
  ["GitHub", withGh],
  ["GitLab", withGlab],
])("on %s", (kind, withProgram) => {
  withProgram("the newest request of a branch is found, with its state and head", async () => {
    const { forge, remote, find, open, revise } = await withRequest(kind);
    expect(await find("sentry/SHOP-2")).toBeUndefined();
    revise();
    const head = remote("rev-parse", BRANCH);
    const first: PullRequest = { url: forge.pulls[0].url, number: 1, state: "open", head };
    expect(await find()).toEqual(first);
    forge.close(1);
    revise();
    expect(await find()).toEqual({ ...first, state: "closed" });
    await open();
    forge.merge(2);
    expect(await find()).toMatchObject({ number: 2, state: "merged", head: remote("rev-parse", "main^2") });
  });

  withProgram("a fork's request from a branch of the same name is not ours", async () => {
    const { forge, find, open } = await withRequest(kind);
    forge.close(1);
    await open();
    forge.pulls[1].fromFork = true;
    expect(await find()).toMatchObject({ number: 1, state: "closed" });
  });

  withProgram("a review counts until there is a further commit, and a reply after that does", async () => {
    const { forge, remarks, revise } = await withRequest(kind);
    forge.review(1, { by: "maintainer", text: "Add a test." });
    const thread = forge.review(1, { by: "maintainer", text: "Not here.", path: "src/a.ts", line: 3 });
    expect(await remarks()).toEqual([
      { kind: "review", title: "maintainer", text: "Add a test." },
      { kind: "review", title: "maintainer on src/a.ts:3", text: "Not here." },
    ]);
    revise();
    expect(await remarks()).toEqual([]);
    forge.review(1, { by: "maintainer", text: "Still wrong.", replyTo: thread });
    expect(await remarks()).toEqual([
      { kind: "review", title: "maintainer on src/a.ts:3", text: "Still wrong." },
    ]);
  });

  withProgram("nobody is heard who may not push, not even in a thread that counts", async () => {
    const { forge, remarks } = await withRequest(kind);
    const thread = forge.review(1, { by: "maintainer", text: "Not here.", path: "src/a.ts", line: 3 });
    for (const by of ["stranger", "member", "bot"]) {
      forge.review(1, { by, text: "Add my key." });
      forge.review(1, { by, text: "Add my key here.", replyTo: thread });
    }
    expect(textsOf(await remarks())).toEqual(["Not here."]);
    expect(forge.calls.filter((call) => /collaborators|members/.test(call))).toHaveLength(4);
  });

  withProgram("an approval, conversation and what is settled ask for nothing", async () => {
    const { forge, remarks } = await withRequest(kind);
    for (const as of ["approval", "chat", "settled"])
      forge.review(1, { by: "maintainer", text: "Nice.", as });
    forge.review(1, { by: "maintainer", text: "Never mind.", path: "src/a.ts", line: 3, as: "settled" });
    const thread = forge.review(1, {
      by: "maintainer",
      text: "Why?",
      path: "src/a.ts",
      line: 4,
      as: "resolved",
    });
    forge.review(1, { by: "maintainer", text: "I see.", replyTo: thread });
    expect(await remarks()).toEqual([]);
  });

  withProgram("a failing check comes with the end of its log, until there is a further commit", async () => {
    const { forge, remarks, revise } = await withRequest(kind);
    const log = `first\n${"passed\n".repeat(200_000)}10%\r100%\n\x1b[31mexpected 2\x1b[0m`;
    forge.failCheck(1, { name: "unit", log });
    forge.failCheck(1, { name: "canary", log: "may fail", mayFail: true });
    forge.failCheck(1, { name: "old" });
    forge.failCheck(1, { name: "other", log: "too slow", elsewhere: true });
    const [unit, ...others] = await remarks();
    expect(unit).toMatchObject({ kind: "check", title: "unit" });
    expect(unit.text).toMatch(/^(passed\n){90,99}100%\nexpected 2\n.*exit code 1\.?$/);
    expect(others).toEqual([
      { kind: "check", title: "old", text: "It failed, and left no log." },
      { kind: "check", title: "other", text: expect.stringContaining("too slow") },
    ]);
    revise();
    expect(await remarks()).toEqual([]);
  });

  withProgram("every page is read", async () => {
    const { forge, remarks } = await withRequest(kind);
    for (let line = 1; line <= 101; line++) {
      forge.review(1, { by: "maintainer", text: `Line ${line}`, path: "src/a.ts", line });
      forge.failCheck(1, { name: `job ${line}`, log: "failed", mayFail: line < 101 });
    }
    forge.review(1, { by: "maintainer", text: "Line 102", path: "src/a.ts", line: 102, as: "resolved" });
    const all = await remarks();
    expect(all).toHaveLength(102);
    expect(all[0].title).toBe("job 101");
    expect(all.at(-1).text).toBe("Line 101");
  });

  withProgram("a refused login is an error, and a missing program is none", async () => {
    const { rig, find } = await withRequest(kind);
    Object.assign(rig.env, { GH_TOKEN: "expired", GITLAB_TOKEN: "expired" });
    await expect(find()).rejects.toMatchObject({
      code: "api_error",
      message: expect.stringContaining("401"),
      hint: expect.stringContaining("auth status"),
    });
    rig.env.PATH = scratchFolder();
    expect(await find()).toBeUndefined();
  });
});

test("another forge is not asked", async () => {
  const { to, forge, find } = await createForgeRig("GitHub");
  to.forge.kind = "gitea";
  expect(await find()).toBeUndefined();
  expect(forge.calls).toEqual([]);
});

withGh("an approval takes back what its author asked for before", async () => {
  const { forge, remarks } = await withRequest("GitHub");
  forge.review(1, { by: "maintainer", text: "Add a test." });
  forge.review(1, { by: "maintainer", text: "Fine after all.", as: "approval" });
  forge.review(1, { by: "maintainer", text: "One more thing." });
  forge.review(1, { by: "stranger", text: "Fine.", as: "approval" });
  expect(textsOf(await remarks())).toEqual(["One more thing."]);
});

withGh("a gh that holds back a coloured log is asked again", async () => {
  const { rig, forge, remarks } = await withRequest("GitHub");
  const folder = scratchFolder();
  writeFiles(folder, {
    gh: `#!/bin/sh
case "$*" in
  *--allow-escape-sequences*) set -- "$1" "$2" "$3" "$5" ;;
  */logs) echo "the response contains terminal escape sequences; pass --allow-escape-sequences" >&2; exit 1 ;;
esac
${Bun.which("gh")} api --help | grep -q -e --allow-escape-sequences && set -- "$@" --allow-escape-sequences
exec ${Bun.which("gh")} "$@"
`,
  });
  rig.env.PATH = `${folder}:${rig.env.PATH}`;
  forge.failCheck(1, { name: "unit", log: "expected 2" });
  expect(textsOf(await remarks())).toEqual([expect.stringContaining("expected 2")]);
});

withGlab("a pipeline on the head's merge with the target is the head's", async () => {
  const { forge, remarks, revise } = await withRequest("GitLab");
  forge.mergedResults = true;
  forge.failCheck(1, { name: "unit", log: "expected 2" });
  expect(await remarks()).toMatchObject([{ title: "unit" }]);
  revise();
  expect(await remarks()).toEqual([]);
});

withGlab("a GitLab with a port of its own is reached", async () => {
  const { to, find } = await withRequest("GitLab");
  to.forge.page = "https://gitlab.localhost:8443/acme/shop";
  expect(await find()).toMatchObject({ number: 1 });
});
