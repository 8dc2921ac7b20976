// How a job of GitLab's comes to push, when its checkout is bound to a token that may not.
import { describe, expect, test } from "bun:test";
import { TOKEN } from "../sandbox/world.ts";
import { onGitLab, withGlab } from "../support/forge.ts";
import { createRunner } from "../support/gitlab-runner.ts";
import { SENTRY } from "../support/rig.ts";

const AS_SWEEP = [
  `server="$CI_SERVER_PROTOCOL://sweep@\${CI_SERVER_URL#*://}"`,
  'git remote set-url origin "$server/$CI_PROJECT_PATH.git"',
  'git config --replace-all "credential.$server.helper" ""',
  `git config --add "credential.$server.helper" '!f() { echo "password=$GITLAB_TOKEN"; }; f'`,
];
const sweep = (limit: number) => [
  'git config user.name "Sentry sweep" && git config user.email "sweep@$CI_SERVER_HOST"',
  `${SENTRY.join(" ")} issue sweep acme/shop --pr --limit ${limit} --json`,
];
const variables = { SENTRY_AUTH_TOKEN: TOKEN };

describe.each([
  ["in addresses", false],
  ["in a credential helper", true],
])("with the job's token %s", (_, urlsWithoutTokens) => {
  test("a plain address and a further helper do not push", async () => {
    const runJob = createRunner(onGitLab(1), { urlsWithoutTokens });
    const { stderr } = await runJob([
      'git remote set-url origin "$CI_PROJECT_URL.git"',
      `git config credential.helper '!f() { echo username=sweep; echo "password=$GITLAB_TOKEN"; }; f'`,
      "git push origin HEAD:refs/heads/other",
    ]);
    expect(stderr).toContain("403");
  });

  test("an address with a user of its own pushes and opens requests, night after night", async () => {
    const forge = onGitLab(2);
    const runJob = createRunner(forge, { urlsWithoutTokens });
    for (const night of [1, 2]) {
      const { code, stdout, stderr } = await runJob([...AS_SWEEP, ...sweep(night)], variables);
      expect(code, stderr).toBe(0);
      expect(JSON.parse(stdout).issues.at(-1).pr_urls).toEqual([
        `https://gitlab.localhost/acme/shop/-/merge_requests/${night}`,
      ]);
    }
    expect(forge.gitlab.pulls).toMatchObject([
      { draft: true, headRefName: "sentry/SHOP-1" },
      { draft: true, headRefName: "sentry/SHOP-2" },
    ]);
  });

  withGlab("glab opens the request where the image has it", async () => {
    const forge = onGitLab(1);
    const runJob = createRunner(forge, { urlsWithoutTokens, glab: true });
    const { code, stderr } = await runJob([...AS_SWEEP, ...sweep(1)], variables);
    expect(code, stderr).toBe(0);
    expect(forge.gitlab.calls).toContain("POST /api/v4/projects/acme%2Fshop/merge_requests");
    expect(forge.gitlab.pulls).toHaveLength(1);
  });
});
