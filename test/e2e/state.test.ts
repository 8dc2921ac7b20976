import { expect, test } from "bun:test";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { oauth } from "../sandbox/oauth.ts";
import { ALL_SCOPES, TEAMMATE_TOKEN, TOKEN } from "../sandbox/world.ts";
import { loggedOutRig, storedAccounts } from "../support/accounts.ts";
import { createRig, ROOT } from "../support/rig.ts";
import { afterwards, writeFiles } from "../support/scratch.ts";

test("a state folder of format 1 still opens", async () => {
  const rig = loggedOutRig();
  cpSync(join(ROOT, "test", "fixtures", "state-v1"), rig.stateFolder, { recursive: true });
  rig.world.tokens.set("dummy-access-token", { scopes: ALL_SCOPES, user: rig.world.users[0], expired: true });
  oauth(rig.world).refreshTokens.set("dummy-refresh-token", "dummy-access-token");

  expect((await rig.runOnSentryIo("org view --json")).json.slug).toBe("globex");
  expect(rig.sandbox.sent(/^POST \/oauth\/token/)).toHaveLength(1);
  expect(rig.sandbox.sent(/organizations\/globex/)[0].silo).toBe("de");
  expect((await rig.runOnSentryIo("cli defaults project")).stdout).toBe("billing-api\n");
  const selfHosted = await rig.runOnSentryIo("auth token", { env: { SENTRY_URL: "sentry.example.com" } });
  expect(selfHosted.stdout).toBe("self-hosted-dummy-token\n");
});

test("a login beside accounts of format 1 keeps them all, and writes format 2", async () => {
  const rig = loggedOutRig();
  cpSync(join(ROOT, "test", "fixtures", "state-v1"), rig.stateFolder, { recursive: true });
  const before = storedAccounts(rig);
  await rig.runOnSentryIo(`auth login --token ${TEAMMATE_TOKEN}`);
  expect(JSON.parse(readFileSync(join(rig.stateFolder, "credentials.json"), "utf8"))).toEqual({
    version: 2,
    accounts: [expect.objectContaining({ url: "https://sentry.io", token: TEAMMATE_TOKEN }), ...before],
  });
});

test("a state folder of format 2 still opens", async () => {
  const rig = loggedOutRig();
  cpSync(join(ROOT, "test", "fixtures", "state-v2"), rig.stateFolder, { recursive: true });
  const token = async (words = "", env = {}) =>
    (await rig.runOnSentryIo(`auth token ${words}`, { env })).stdout;
  expect(await token()).toBe("self-hosted-dummy-token\n");
  expect(await token("--org acme", { SENTRY_URL: "sentry.io" })).toBe("teammate-dummy-token\n");
  expect(await token("--org globex", { SENTRY_URL: "sentry.io" })).toBe("user-dummy-token\n");
  expect(rig.sandbox.requests).toEqual([]);
});

test("twenty processes, half of them killed while they write, lose no login", async () => {
  const rig = loggedOutRig();
  const write = async (name: string, count: number, killAfter?: number) => {
    const child = Bun.spawn(
      [process.execPath, join(ROOT, "test", "support", "state-writer.ts"), name, String(count)],
      {
        cwd: rig.cwd,
        env: rig.env,
      },
    );
    afterwards(() => child.kill("SIGKILL"));
    let printed = "";
    for await (const chunk of child.stdout) {
      printed += Buffer.from(chunk);
      if (killAfter !== undefined) setTimeout(() => child.kill("SIGKILL"), killAfter);
    }
    return { saved: printed.split("\n").slice(0, -1), code: await child.exited };
  };
  const writers = await Promise.all([
    ...Array.from({ length: 10 }, (_, index) => write(`steady${index}`, 5)),
    ...Array.from({ length: 5 }, (_, index) => write(`doomed${index}`, 3)),
    ...Array.from({ length: 5 }, (_, index) => write(`shot${index}`, 1e6, index * 2)),
  ]);

  expect(writers.map(({ code }) => code)).toEqual([...Array(10).fill(0), ...Array(10).fill(137)]);
  expect((await rig.run(`auth login --token ${TOKEN}`)).code).toBe(0);
  const saved = writers.flatMap((writer) => writer.saved);
  expect(saved.length).toBeGreaterThanOrEqual(65);
  expect(storedAccounts(rig).map(({ url }) => url)).toEqual(expect.arrayContaining(saved));
});

test("a state folder that cannot be written fails writes clearly, and lets reads run", async () => {
  const rig = createRig();
  writeFileSync(rig.stateFolder, "a file in the folder's place");
  for (const words of [`auth login --token ${TOKEN}`, "cli defaults org acme"]) {
    expect((await rig.run(`${words} --json`)).error).toMatchObject({
      code: "configuration",
      message: expect.stringContaining(`Cannot save ${rig.stateFolder}/`),
      hint: expect.stringContaining("SENTRY_CONFIG_DIR"),
    });
  }
  // On sentry.io this also tries to cache each org's region.
  expect((await rig.runOnSentryIo("auth status --json")).json.verification.organizations).toHaveLength(2);
});

test("a file from a newer release is neither read nor replaced", async () => {
  const rig = loggedOutRig();
  const text = '{"version":3,"logins":[]}';
  writeFiles(rig.stateFolder, { "credentials.json": text });
  for (const words of ["whoami", `auth login --token ${TOKEN}`, "cli doctor"]) {
    const { stdout, stderr } = await rig.run(words);
    expect(stdout + stderr).toContain("newer release");
  }
  expect(readFileSync(join(rig.stateFolder, "credentials.json"), "utf8")).toBe(text);
});

test("the official CLI's files in the same folder are never touched", async () => {
  const rig = loggedOutRig();
  const theirs = { "cli.db": "SQLite", "config.json": "{ damaged", "cache/entry.json": "{}" };
  const folder = join(rig.home, "shared");
  rig.env.SENTRY_CONFIG_DIR = folder;
  writeFiles(folder, theirs);
  for (const words of [
    `auth login --token ${TOKEN}`,
    "cli doctor",
    "cli defaults org acme",
    "auth logout all",
  ])
    expect((await rig.run(words)).code).toBe(0);
  for (const [name, text] of Object.entries(theirs))
    expect(readFileSync(join(folder, name), "utf8")).toBe(text);
});
