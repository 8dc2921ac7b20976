// The commands of the README and the tutorial, run as they are written.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { issues } from "../sandbox/issues.ts";
import { model } from "../sandbox/model.ts";
import { dsnOf } from "../sandbox/organizations.ts";
import { findRelease } from "../sandbox/releases.ts";
import { seer } from "../sandbox/seer/state.ts";
import { TOKEN } from "../sandbox/world.ts";
import { conclude, createAgentRig } from "../support/agent.ts";
import { execute } from "../support/process.ts";
import { backdateCommits, runInProduction } from "../support/production.ts";
import { git, initRepository } from "../support/repository.ts";
import { ROOT, SENTRY } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";
import { ago, everyHour } from "../support/shipping.ts";
import { CART_TEST, FIXED_CART, GREEN_SHOP, PROVED_FIX } from "../support/shop.ts";
import { KEYS } from "../support/terminal.ts";

const read = (page: string) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page: string) =>
  [...read(page).matchAll(/^```sh\n(.*?)\n```/gms)].map(([, text]) => text.split("\n"));
const FIXED = { "src/cart.js": FIXED_CART, "test/cart.test.js": CART_TEST };

function createProject() {
  const rig = createAgentRig();
  const { world, sandbox, cwd, home } = rig;
  const dsn = dsnOf(
    sandbox.url,
    world.projects.find(({ slug }) => slug === "shop"),
  );
  initRepository(cwd, { ...GREEN_SHOP, "src/instrument.js": `Sentry.init({ dsn: "${dsn}" });\n` });
  issues(world).splice(
    0,
    Infinity,
    issues(world).find(({ shortId }) => shortId === "SHOP-4K"),
  );
  seer(world).fixes = [PROVED_FIX];
  const calls = Object.entries(FIXED).map(([path, content]) => ["write", { path, content }]);
  model(world).script = Array(10).fill(({ tools, results }) =>
    !tools.includes("conclude")
      ? { text: "Sentry is set up already." }
      : results.length > 0
        ? conclude()
        : { calls },
  );
  writeFiles(home, { "bin/sentry": `#!/bin/sh\nexec ${SENTRY.join(" ")} "$@"\n` });
  Object.assign(rig.env, { PATH: `${home}/bin:${rig.env.PATH}`, SENTRY_ORG: undefined });

  /** `keys` are typed at a terminal once `prompt` shows. */
  async function type(line: string, prompt?: string, keys?: string): Promise<string> {
    if (!prompt) {
      const { code, stdout, stderr } = await execute(["sh", "-c", line], rig);
      expect(code, `${line}\n${stderr}`).toBe(0);
      return stdout;
    }
    const screen = rig.terminal(line.replace(/^sentry /, ""));
    await screen.waitFor(prompt);
    screen.type(keys);
    expect(await screen.exited(), screen.text()).toBe(0);
    return screen.text();
  }
  return { ...rig, type };
}

test("the tutorial", async () => {
  const rig = createProject();
  const visit = (hours: number[]) =>
    runInProduction(rig, [{ file: "src/cart.js", call: "total", args: [[], "SPRING15"], hours }]);
  issues(rig.world).length = 0;
  await visit(everyHour(72, 24));
  issues(rig.world)[0].shortId = "SHOP-4K";
  backdateCommits(rig, 24);
  rig.env.SENTRY_AUTH_TOKEN = undefined;
  const [login, ...lines] = blocksOf("docs/tutorial.md").flat();
  await rig.type(login, "◆", TOKEN + KEYS.enter);
  let shown = "";
  for (const line of lines) {
    // The reader's own fix takes the place of Seer's.
    if (line.includes("issue prove")) git(rig.cwd, "update-ref", "refs/remotes/origin/main", "HEAD~");
    shown += await rig.type(line);
  }
  const [promised] = /^✓ Without the fix.*\n✓ With the fix.*/m.exec(read("docs/tutorial.md"));
  expect(shown).toContain(promised);
  expect(shown).toMatch(/released +SHOP-4K/);

  // A day goes by.
  const head = git(rig.cwd, "rev-parse", "HEAD").trim();
  findRelease(rig.world, head).dateCreated = new Date(ago(24)).toISOString();
  await visit(everyHour(23, 0));
  expect(await rig.type(lines.at(-1))).toMatch(/confirmed +SHOP-4K/);
});

test("the README's first lines", async () => {
  const rig = createProject();
  const [fix, track] = blocksOf("README.md")[0];
  expect(await rig.type(fix)).toContain("Committed as");
  expect(await rig.type(track)).toMatch(/merged +SHOP-4K/);
});

test("the README's table", async () => {
  const rig = createProject();
  const lines = [...read("README.md").matchAll(/\| `(sentry [^`]+)`/g)].map(([, line]) => line);
  expect(lines).toHaveLength(8);
  for (const line of lines) {
    if (line === "sentry issue fix SHOP-4K") {
      const screen = rig.terminal("issue fix SHOP-4K");
      for (const prompt of ["Skip", "Run npm test"])
        await screen.waitFor(prompt).then(() => screen.type(KEYS.enter));
      expect(await screen.exited()).toBe(0);
    } else await rig.type(line, ...(line === "sentry setup" ? ["> ", `exit${KEYS.enter}`] : []));
  }
  expect(git(rig.cwd, "diff", "sentry/SHOP-4K")).toBe("");
});

test("the README's way to install", async () => {
  const { home, env } = createProject();
  const [demo, build, install, tests] = blocksOf("README.md")[1].map((line) => line.replace(/ +#.*/, ""));
  // The other three are what this run has done, and demo.test.ts.
  expect([demo, build, tests]).toEqual(["npm run demo", "npm run build", "npm test"]);
  const { code } = await execute(["sh", "-c", `${install} && ~/.local/bin/sentry --version`], {
    cwd: ROOT,
    env: { ...env, HOME: home },
  });
  expect(code).toBe(0);
});
