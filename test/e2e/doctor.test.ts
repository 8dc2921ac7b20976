import { expect, test } from "bun:test";
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { reply } from "../sandbox/route.ts";
import { addOrgToken, READ_ONLY_TOKEN, TOKEN } from "../sandbox/world.ts";
import { loggedOutRig } from "../support/accounts.ts";
import { CAN_CONFINE } from "../support/confinement.ts";
import { initRepository } from "../support/repository.ts";
import { createRig } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";

const statuses = ({ json }) => Object.fromEntries(json.checks.map(({ name, status }) => [name, status]));

test("finds nothing wrong with a sound set-up, and only reads from Sentry", async () => {
  const rig = createRig();
  initRepository(rig.cwd, {});
  const { code, stdout } = await rig.run("cli doctor --org acme");
  expect(code).toBe(0);
  expect(stdout.match(/^✓ \w+/gm).map((line) => line.slice(2))).toEqual([
    "state",
    "host",
    "token",
    "scopes",
    "seer",
    "git",
    ...(CAN_CONFINE ? ["confinement"] : []),
  ]);
  expect(stdout).toContain("checkout of acme/shop");
  expect(new Set(rig.sandbox.requests.map(({ method }) => method))).toEqual(new Set(["GET"]));
  expect((await rig.run("cli fix --org acme --json")).json).toMatchObject({
    issues: [],
    repairFailed: false,
  });
});

test.each([
  [{ SENTRY_AUTH_TOKEN: undefined }, 1, { host: "ok", token: "failed", scopes: "skipped", seer: "skipped" }],
  [{ SENTRY_AUTH_TOKEN: "wrong" }, 1, { host: "ok", token: "failed" }],
  [{ SENTRY_URL: "not a host" }, 1, { host: "failed", token: "skipped" }],
  [
    { SENTRY_AUTH_TOKEN: READ_ONLY_TOKEN },
    0,
    { token: "ok", scopes: "warning", seer: "skipped", git: "warning" },
  ],
  [{ PATH: "/nonexistent" }, 0, { git: "warning" }],
])("with %j it exits %d and reports %j", async (env, code, expected) => {
  const result = await createRig().run("cli doctor --json", { env });
  expect(statuses(result)).toMatchObject(expected);
  expect(result.code).toBe(code);
});

test("tells a host that is no Sentry, and a token that can only upload", async () => {
  const rig = createRig();
  const SENTRY_AUTH_TOKEN = addOrgToken(rig.world, { org: "acme", url: null, region_url: "" });
  expect((await rig.run("cli doctor", { env: { SENTRY_AUTH_TOKEN } })).stdout).toMatch(
    /! scopes +An organization token/,
  );
  rig.sandbox.intercept(() => new Response("<html>Sign in</html>"));
  expect((await rig.run("cli doctor")).stdout).toMatch(/✗ host +.* with a web page/);
});

test.each([
  [reply(200, { billing: { hasAutofixQuota: false } }), "no budget"],
  [reply(200, { integration: { ok: false, reason: "integration_missing" } }), "no source code integration"],
  [reply(200, { seerReposLinked: false }), "No repository is linked"],
  [reply(404), "not available"],
  [new Response("<!DOCTYPE html><title>App</title>"), "not available"],
])("names what Seer lacks (%#)", async (answer, mention) => {
  const rig = createRig();
  rig.sandbox.intercept(({ path }) => (path.endsWith("/autofix/setup/") ? answer : undefined));
  const { issues } = (await rig.run("cli doctor --org acme --json")).json;
  expect(issues.find(({ name }) => name === "seer")).toMatchObject({
    message: expect.stringContaining(mention),
    hint: expect.stringContaining("--engine local"),
  });
});

test("asks about Seer for the project that the user works on", async () => {
  const rig = createRig();
  for (const project of ["shop", "web"]) {
    const { stdout } = await rig.run("cli doctor", { env: { SENTRY_ORG: "acme", SENTRY_PROJECT: project } });
    expect(stdout).toContain(`Set up for acme/${project}.`);
  }
});

test("repairs damaged files, and keeps the login and a private copy", async () => {
  const rig = loggedOutRig();
  await rig.run(`auth login --token ${TOKEN}`);
  const path = join(rig.stateFolder, "credentials.json");
  const damaged = readFileSync(path, "utf8").replace(/"id.*/s, '"i');
  writeFiles(rig.stateFolder, {
    "credentials.json": damaged,
    "defaults.json": '{"defaults":{"org":"acme",}}',
  });
  expect((await rig.run("whoami --json")).error.hint).toContain("sentry cli doctor");

  const dryRun = await rig.run("cli doctor --dry-run");
  expect(dryRun.code).toBe(1);
  expect(readFileSync(path, "utf8")).toEqual(damaged);
  const { code, stdout } = await rig.run("cli doctor");
  expect(code).toBe(0);
  expect(stdout).toContain("credentials.json is damaged. Recovered 1 account");
  const copy = /kept a copy as (\S+)\.$/m.exec(stdout)[1];
  expect(readFileSync(copy, "utf8")).toEqual(damaged);
  expect(statSync(copy).mode & 0o777).toBe(0o600);
  expect((await rig.run("auth status --json")).json).toMatchObject({
    authenticated: true,
    defaults: { org: "acme" },
  });
});

test("keeps the settings of each checkout that are whole in a file that was cut off", async () => {
  const rig = createRig();
  const whole = { "/a": { test: "node -e '{}'", allow: ["port:5432"] } };
  const text = JSON.stringify({ version: 1, checkouts: { ...whole, "/b": { allow: ["network"] } } });
  writeFiles(rig.stateFolder, { "checkouts.json": text.slice(0, -5) });
  expect(statuses(await rig.run("cli doctor --json")).state).toBe("repaired");
  expect((await Bun.file(join(rig.stateFolder, "checkouts.json")).json()).checkouts).toEqual(whole);
});

test("makes credentials private, and removes old drafts but not one in progress", async () => {
  const rig = loggedOutRig();
  await rig.run(`auth login --token ${TOKEN}`);
  const path = join(rig.stateFolder, "credentials.json");
  chmodSync(path, 0o644);
  writeFiles(rig.stateFolder, { "credentials.json.old1.tmp": "{", "credentials.json.new1.tmp": "{" });
  utimesSync(`${path}.old1.tmp`, 0, 0);

  expect(statuses(await rig.run("cli doctor --json")).state).toBe("repaired");
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(readdirSync(rig.stateFolder).filter((name) => name.endsWith(".tmp"))).toEqual([
    "credentials.json.new1.tmp",
  ]);
});

test("warns of a state folder that cannot be written; a dry run creates none", async () => {
  const rig = createRig();
  await rig.run("cli doctor --dry-run --org acme");
  expect(existsSync(rig.stateFolder)).toBe(false);
  writeFileSync(rig.stateFolder, "");
  expect(statuses(await rig.run("cli doctor --json"))).toMatchObject({ state: "warning", token: "ok" });
});
