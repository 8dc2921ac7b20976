// The examples of docs/ci.md, run as a runner would run them.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { validateWorkflow } from "@action-validator/core";
import { startGitHub } from "../sandbox/github.ts";
import { TOKEN } from "../sandbox/world.ts";
import { createSweepRig, idOf, partOf, partPatch } from "../support/backlog.ts";
import { git } from "../support/repository.ts";
import { ROOT, SENTRY } from "../support/rig.ts";
import { scratchFolder, writeFiles } from "../support/scratch.ts";
import { seerPatch } from "../support/seer-diff.ts";

const page = readFileSync(join(ROOT, "docs", "ci.md"), "utf8");
const [nightly, matrix, gitLab] = [...page.matchAll(/```yaml\n(.*?)```/gs)].map(([, yaml]) => yaml);
const onRunner = test.skipIf(!Bun.which("gh") || !Bun.which("curl"));

const PROJECT = {
  "package.json": JSON.stringify({ scripts: { test: "sh -ec 'for each in test/*.sh; do sh $each; done'" } }),
  "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages: { "": {} } }),
  ".npmrc": "audit=false\nupdate-notifier=false\noffline=true\n",
  "test/start.test.sh": "true\n",
};

function createForge(address: string, count: number) {
  const rig = createSweepRig(count, PROJECT);
  const remote = rig.addRemote(address);
  const github = startGitHub((name) => remote("branch", "--list", name) !== "");
  const check = `grep -q mended ${partOf(1)} || { echo "Error: part 1 is broken"; exit 1; }\n`;
  rig.seer.byIssue[idOf(1)].fixes = [
    [partPatch(1), seerPatch("acme/shop", "test/part.test.sh", null, check)],
  ];
  writeFiles(rig.home, { download: `#!/bin/sh\nexec ${SENTRY.join(" ")} "$@"\n` });
  const values = {
    "vars.SENTRY_CLI_URL": `file://${rig.home}/download`,
    "secrets.SENTRY_AUTH_TOKEN": TOKEN,
    "github.token": github.env.GH_TOKEN,
  };

  /** Runs a job's scripts in a shallow clone, with no identity and no token but what the job gives. Gives its outputs. */
  async function runJob(steps, shared = {}, more = {}): Promise<string> {
    const [home, cwd] = [scratchFolder(), scratchFolder()];
    git(cwd, "clone", "--quiet", "--depth=1", `file://${remote.folder}`, ".");
    git(cwd, "remote", "set-url", "origin", address);
    git(cwd, "config", `url.${remote.folder}.insteadOf`, address);
    writeFiles(home, { output: "" });
    const ofRunner = Object.entries({ ...rig.env, ...github.env }).filter(
      ([name]) => !/TOKEN|^GIT_(AUTHOR|COMMITTER)/.test(name),
    );
    for (const { run, env: own } of steps.filter(({ run }) => run)) {
      const given = Object.entries<string>({ ...shared, ...own }).map(([name, value]) => [
        name,
        value.replace(/\$\{\{ (\S+) \}\}/, (_, key) => ({ ...values, ...more })[key]),
      ]);
      const env = {
        ...Object.fromEntries([...ofRunner, ...given]),
        HOME: home,
        RUNNER_TEMP: home,
        GITHUB_OUTPUT: join(home, "output"),
      };
      const child = Bun.spawn(["bash", "-ec", run], { cwd, env, stderr: "pipe" });
      const [code, said] = await Promise.all([child.exited, child.stderr.text()]);
      expect(code, said).toBe(0);
    }
    return readFileSync(join(home, "output"), "utf8");
  }
  return { rig, remote, github, values, runJob };
}

test("the workflows fit GitHub's schema, and paste nothing into a script", () => {
  for (const workflow of [nightly, matrix]) {
    expect(validateWorkflow(workflow).errors).toEqual([]);
    const steps = Object.values(Bun.YAML.parse(workflow).jobs).flatMap((job) => job.steps);
    expect(steps.filter(({ run }) => run?.includes("${{"))).toEqual([]);
  }
  expect(validateWorkflow(nightly.replace("runs-on", "runs-at")).errors).not.toEqual([]);
});

onRunner("the nightly workflow opens a proved draft, and the next night nothing", async () => {
  const { rig, github, runJob } = createForge("https://github.localhost/acme/shop", 1);
  const { steps } = Bun.YAML.parse(nightly).jobs.sweep;
  await runJob(steps);
  await runJob(steps);
  expect(github.pulls).toMatchObject([
    { draft: true, body: expect.stringContaining("fails without the fix") },
  ]);
  expect(rig.starts()).toHaveLength(1);
});

onRunner("the matrix gives a runner to each issue that has no branch", async () => {
  const { rig, remote, github, runJob } = createForge("https://github.localhost/acme/shop", 3);
  remote("branch", "sentry/SHOP-2", "main");
  const { env, jobs } = Bun.YAML.parse(matrix);
  expect(await runJob(jobs.list.steps, env)).toBe('issues=["SHOP-1","SHOP-3"]\n');
  await runJob(jobs.fix.steps, env, { "matrix.issue": "SHOP-1" });
  expect([github.pulls.map(({ headRefName }) => headRefName), rig.starts().length]).toEqual([
    ["sentry/SHOP-1"],
    1,
  ]);
});

onRunner("the GitLab job pushes a proved branch", async () => {
  const { remote, values, runJob } = createForge("https://git.acme.test/acme/shop.git", 1);
  await runJob([{ run: Bun.YAML.parse(gitLab).sweep.script.join("\n") }], {
    SENTRY_CLI_URL: values["vars.SENTRY_CLI_URL"],
    SENTRY_AUTH_TOKEN: TOKEN,
    CI_SERVER_HOST: "git.acme.test",
    CI_PROJECT_URL: "https://git.acme.test/acme/shop",
  });
  expect(remote("log", "--format=%an", "main..sentry/SHOP-1")).toBe("Sentry sweep");
});
