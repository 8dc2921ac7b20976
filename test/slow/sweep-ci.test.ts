// The examples of docs/ci.md, run as a runner would run them.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { validateWorkflow } from "@action-validator/core";
import { TOKEN } from "../sandbox/world.ts";
import { PROVABLE, withTests } from "../support/backlog.ts";
import { CAN_CONFINE } from "../support/confinement.ts";
import { onGitHub, onGitLab } from "../support/forge.ts";
import { createRunner } from "../support/gitlab-runner.ts";
import { git, initRepository } from "../support/repository.ts";
import { createRig, ROOT, SENTRY } from "../support/rig.ts";
import { scratchFolder, writeFiles } from "../support/scratch.ts";

const page = readFileSync(join(ROOT, "docs", "ci.md"), "utf8");
const [nightly, gitLab, proving, tracking] = [...page.matchAll(/```yaml\n(.*?)```/gs)].map(
  ([, yaml]) => yaml,
);
const onRunner = test.skipIf(!Bun.which("gh") || !Bun.which("curl"));
const stepsOf = (workflow: string) =>
  Object.values(Bun.YAML.parse(workflow).jobs).flatMap((job) => job.steps);
/** Installing a package and changing the kernel's settings are left to a real runner. */
const withoutRoot = (script: string) => script.replace(/^(sudo|apt-get) .*/gm, "");

const PROJECT = {
  ...PROVABLE,
  "package.json": JSON.stringify({ scripts: { test: "cat test/*.sh | sh -e" } }),
  "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages: { "": {} } }),
  ".npmrc": "audit=false\nupdate-notifier=false\noffline=true\n",
};

function prepare(rig): string {
  withTests(rig, 1);
  writeFiles(rig.home, { download: `#!/bin/sh\nexec ${SENTRY.join(" ")} "$@"\n` });
  return `file://${rig.home}/download`;
}

function createActions() {
  const { rig, remote, github } = onGitHub(1, PROJECT);
  const address = rig.git("config", "remote.origin.url");
  const values = {
    "vars.SENTRY_CLI_URL": prepare(rig),
    "secrets.SENTRY_AUTH_TOKEN": TOKEN,
    "github.token": github.env.GH_TOKEN,
    "github.base_ref": "main",
  };

  /** Runs a workflow's scripts in a fresh clone, with no identity and no token but what the job gives. */
  async function run(workflow: string, branch = "main") {
    const [home, cwd] = [scratchFolder(), scratchFolder()];
    git(cwd, "clone", "--quiet", `--branch=${branch}`, remote.folder, ".");
    git(cwd, "remote", "set-url", "origin", address);
    git(cwd, "config", `url.${remote.folder}.insteadOf`, address);
    const ofRunner = Object.entries(rig.env).filter(
      ([name]) => !/TOKEN|SENTRY_ORG|^GIT_(AUTHOR|COMMITTER)/.test(name),
    );
    let said = "";
    for (const { run: script, env: own } of stepsOf(workflow).filter((step) => step.run)) {
      const given = Object.entries<string>(own).map(([name, value]) => [
        name,
        value.replace(/\$\{\{ (\S+) \}\}/, (_, key) => values[key]),
      ]);
      const env = { ...Object.fromEntries([...ofRunner, ...given]), HOME: home, RUNNER_TEMP: home };
      const child = Bun.spawn(["bash", "-ec", `exec 2>&1\n${withoutRoot(script)}`], { cwd, env });
      said += await child.stdout.text();
      if ((await child.exited) !== 0) return { code: child.exitCode, said };
    }
    return { code: 0, said };
  }
  return { rig, remote, github, run };
}

test("the workflows fit GitHub's schema, and paste nothing into a script", () => {
  for (const workflow of [nightly, proving, tracking]) {
    expect(validateWorkflow(workflow).errors).toEqual([]);
    expect(stepsOf(workflow).filter(({ run }) => run?.includes("${{"))).toEqual([]);
  }
  expect(validateWorkflow(nightly.replace("runs-on", "runs-at")).errors).not.toEqual([]);
});

onRunner("the nightly sweep opens one draft, which the other workflows prove and track", async () => {
  const { rig, github, run } = createActions();
  expect(await run(nightly)).toMatchObject({ code: 0 });
  expect(await run(nightly)).toMatchObject({ code: 0 });
  expect(github.pulls).toMatchObject([
    { draft: true, body: expect.stringContaining("fails without the fix") },
  ]);
  expect(rig.starts()).toHaveLength(1);
  expect(await run(proving, "sentry/SHOP-1")).toEqual({
    code: 0,
    said: expect.stringContaining("with the issue's error"),
  });
  github.merge(1);
  expect(await run(tracking)).toEqual({ code: 0, said: expect.stringMatching(/merged +SHOP-1/) });
});

onRunner.each([
  ["Fixes SHOP-1", 64],
  ["Tidy up", 0],
])("a pull request with no test that says %p ends with %d", async (line, code) => {
  const { rig, run } = createActions();
  writeFiles(rig.cwd, { "src/part1.txt": "mended\n" });
  rig.git("commit", "-qam", `Change it\n\n${line}`);
  rig.git("push", "-q", "origin", "HEAD:refs/heads/mine");
  expect(await run(proving, "mine")).toMatchObject({ code });
});

onRunner.each([false, true])(
  "the GitLab job pushes from a runner's checkout (URLs without tokens: %p)",
  async (urlsWithoutTokens) => {
    const forge = onGitLab(1, PROJECT);
    const variables = { SENTRY_CLI_URL: prepare(forge.rig), SENTRY_AUTH_TOKEN: TOKEN };
    const script = Bun.YAML.parse(gitLab).sweep.script.map(withoutRoot);
    expect(await createRunner(forge, { urlsWithoutTokens })(script, variables)).toMatchObject({ code: 0 });
    expect(forge.remote("log", "--format=%an", "main..sentry/SHOP-1")).toBe("Sentry sweep");
  },
);

const HAS_POSTGRES = Bun.spawnSync(["sh", "-c", 'test -x "$(pg_config --bindir)/initdb"']).success;

test.skipIf(!CAN_CONFINE || !HAS_POSTGRES)("the throwaway database runs inside the workspace", async () => {
  const rig = createRig();
  const query = (divisor: string) => ({ "share.sql": `select 40 / ${divisor};\n` });
  initRepository(rig.cwd, { "start-database.sh": /```sh\n(.*?)```/s.exec(page)[1], ...query("0") });
  writeFiles(rig.cwd, {
    ...query("1"),
    "test/share.sh": 'test "$(psql -h localhost -U postgres -Atf share.sql)" = 40\n',
  });
  const isRoot = process.getuid() === 0;
  if (isRoot) Bun.spawnSync(["chown", "-R", "postgres", dirname(rig.cwd)]);
  const through = isRoot ? ["setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups"] : [];
  const { json } = await rig.run(
    ["issue", "prove", "--json", "--verify", "sh start-database.sh && cat test/*.sh | sh"],
    { through },
  );
  expect(json.proof).toMatchObject({
    status: "reproduced",
    output: expect.stringContaining("division by zero"),
  });
});
