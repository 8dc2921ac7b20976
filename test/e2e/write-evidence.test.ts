// A write counts as done only where the server shows it, and a refusal names its own cause.
import { expect, test } from "bun:test";
import { dsnOf } from "../sandbox/organizations.ts";
import { reply } from "../sandbox/route.ts";
import { initRepository } from "../support/repository.ts";
import { createRig } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";

test.each([
  "release finalize acme/shop@2.4.1 --released 2026-11-01T09:30:00Z",
  "release create acme/shop@2.4.1 -p shop --ref main",
  "release set-commits acme/shop@2.4.1 --local",
  "dashboard widget add acme/ Checkout New",
  "dashboard widget edit acme/ Checkout --index 0 --new-title Orders",
  "dashboard widget edit acme/ Checkout --index 0 --where span.op:db",
  "dashboard widget delete acme/ Checkout --index 0 --yes",
  "trial start seer acme",
])("`%s` fails where the server answers 200 and changes nothing", async (words) => {
  const rig = createRig();
  initRepository(rig.cwd, {});
  rig.sandbox.intercept(({ method, path, headers }) => {
    if (method !== "PUT") return undefined;
    const unchanged = rig.sandbox.url + path.replace("product-trial/", "");
    return fetch(unchanged, { headers: { authorization: headers.get("authorization") } });
  });
  expect((await rig.run(`${words} --json`)).error).toMatchObject({
    code: "api_error",
    message: expect.stringContaining("took the request, but"),
  });
});

test.each(["dashboard create acme/ Payments", "release delete acme/shop@2.4.1 --yes"])(
  "after an outage `%s` does not advise a blind repeat",
  async (words) => {
    const rig = createRig();
    let answer = (): Response | Promise<Response> => reply(502);
    rig.sandbox.intercept(({ method }) => (method === "GET" ? undefined : answer()));
    expect((await rig.run(`${words} --json`)).error.hint).toContain("may have been carried out");
    answer = () => new Promise(() => {});
    const { error } = await rig.run(`${words} --json`, { env: { SENTRY_HTTP_TIMEOUT: "2" } });
    expect(error.hint).toContain("may have been carried out");
  },
);

test.each([
  [["event", "send", "-m", "Hi", "--release", "feature/cart"], 'the release "feature/cart"'],
  [["event", "send", "-m", "Hi", "--env", "eu/prod"], 'the environment "eu/prod"'],
  [["event", "send", "event.json"], 'the release "latest"'],
  [["sourcemap", "upload", ".", "--project", "acme/web", "-r", "feature/cart"], 'the release "feature/cart"'],
  [["monitor", "run", "nightly-backup", "-e", "eu/prod", "--", "true"], '--environment cannot be "eu/prod"'],
])("%j says what Sentry would drop in silence", async (words, said) => {
  const rig = createRig();
  writeFiles(rig.cwd, {
    "event.json": '{"message":"Hi","release":"latest"}',
    "app.js": "run();\n//# sourceMappingURL=app.js.map\n",
    "app.js.map": '{"version":3,"sources":["a.js"],"sourcesContent":["run()"],"mappings":"AAAA"}',
  });
  const env = { SENTRY_DSN: dsnOf(rig.sandbox.url, rig.world.projects[0]) };
  expect(await rig.run(words, { env })).toMatchObject({ code: 0, stderr: expect.stringContaining(said) });
});

test("a platform that is switched off is not called unknown", async () => {
  const { error } = await createRig().run("project create acme/game:xbox --team checkout --json");
  expect(error).toMatchObject({
    message: expect.stringContaining("not enabled for this organization"),
    hint: expect.stringContaining("owner"),
  });
});

test("a team's refusal is not hidden by an org that has no personal teams", async () => {
  const rig = createRig();
  rig.sandbox.intercept(({ method, path }) => {
    if (method !== "POST") return undefined;
    return path.includes("/teams/")
      ? reply(403, { detail: "Not a team admin." })
      : reply(404, { detail: "No." });
  });
  expect((await rig.run("project create acme/game:node --json")).error.message).toContain("Not a team admin");
});

test("a 413 is said to be about size", async () => {
  const rig = createRig();
  rig.sandbox.intercept(() => new Response("<html>nginx</html>", { status: 413 }));
  const { error } = await rig.run(`event send -m Hi --json ${dsnOf(rig.sandbox.url, rig.world.projects[0])}`);
  expect(error).toMatchObject({
    message: expect.stringContaining("too large"),
    hint: expect.stringContaining("proxy"),
  });
});

test.each([
  "release set-commits acme/shop@2.4.1",
  "release set-commits acme/shop@2.4.1 --auto",
  "release propose-version",
  "issue resolve acme/SHOP-4K --in @commit",
  "issue fix acme/SHOP-4K --commit",
  "issue prove --unconfined",
  "issue review",
  "issue sweep acme/shop",
  "cli doctor",
])("`%s` names a missing git, and another user's checkout", async (words) => {
  const rig = createRig();
  initRepository(rig.cwd, {});
  const said = async (env: Record<string, string>) => {
    const { stdout, stderr } = await rig.run(words, { env });
    return stdout + stderr;
  };
  expect(await said({ PATH: rig.tmp })).toContain("git is not installed");
  expect(await said({ GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" })).toMatch(/another user.*safe\.directory/s);
});

test.each(["issue comment acme/7 Done", "release deploy acme/shop@2.4.1 production"])(
  "`%s` leaves no doubt where nothing listens",
  async (words) => {
    const closed = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Response() });
    const env = { SENTRY_URL: closed.url.origin };
    await closed.stop(true);
    const { error } = await createRig().run(`${words} --json`, { env });
    expect(error).toMatchObject({ code: "network", hint: expect.stringContaining("Check the address") });
  },
);
