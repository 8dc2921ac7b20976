import { expect, test } from "bun:test";
import { openapi, operationFor } from "../sandbox/openapi.ts";
import { dsnOf, KEY_SECRET, repos, SECURITY_TOKEN } from "../sandbox/organizations.ts";
import { READ_ONLY_TOKEN, TEAMMATE_TOKEN } from "../sandbox/world.ts";
import { createRig, type Rig } from "../support/rig.ts";
import { KEYS } from "../support/terminal.ts";

const slugs = (rig: Rig) => rig.world.projects.map(({ slug }) => slug);
const writes = (rig: Rig) => rig.sandbox.sent(/^(POST|DELETE)/);
const asTeammate = { env: { SENTRY_AUTH_TOKEN: TEAMMATE_TOKEN } };

test("org list is a bare array, filtered and limited", async () => {
  const rig = createRig();
  expect((await rig.run("orgs --json --fields slug")).json).toEqual([{ slug: "acme" }, { slug: "globex" }]);
  expect((await rig.runOnSentryIo("org list GLOB")).stdout).toBe(
    "ORG     NAME    REGION  ID\nglobex  Globex  DE      4402\n",
  );
  expect((await rig.run("org list -n 1")).stderr).toContain("Showing 1 of 2");
  expect((await rig.run("org list nothing")).stdout).toBe("No organizations found.\n");

  for (let id = 1; id <= 250; id++)
    rig.world.orgs.push({ id: `${id}`, slug: `org-${id}`, name: "", region: "us" });
  rig.sandbox.requests.length = 0;
  expect((await rig.run("org list -n 1")).stderr).toContain("Showing 1 of 100 or more");
  expect(rig.sandbox.requests).toHaveLength(1);
  expect((await rig.run("org list org-250 -n 1 --json")).json).toHaveLength(1);
});

test("org view takes one request, and suggests a near name", async () => {
  const rig = createRig();
  expect((await rig.run("org view acme --json")).json).toMatchObject({
    id: "4401",
    slug: "acme",
    name: "Acme",
  });
  expect(rig.sandbox.requests).toHaveLength(1);
  const { stdout, stderr } = await rig.run("org acme --web");
  expect(stdout).toMatch(/^acme {2}Acme\n\nID +4401/);
  expect(stderr).toContain(`Open ${rig.sandbox.url}/organizations/acme/`);
  expect((await rig.run("org view globx --json")).error).toMatchObject({
    code: "target_unknown",
    hint: "Did you mean globex?",
  });
});

test.each([
  ["project list", ["acme/my_app", "acme/shop", "acme/web", "globex/billing-api"]],
  ["project list globex", ["globex/billing-api"]],
  ["project list --org globex", ["globex/billing-api"]],
  ["project list acme/web,shop", ["acme/web", "acme/shop"]],
  ["project list acme/s*,w*", ["acme/shop", "acme/web"]],
  ["project list -p python", ["acme/my_app", "globex/billing-api"]],
  ["project list -p java", []],
  ["team list acme/", ["acme/checkout", "acme/platform"]],
  ["team list acme/shop,web", ["acme/checkout"]],
  ["team list my_app", ["acme/platform"]],
  ["team list f*", ["globex/finance"]],
  ["repo list acme/shop", ["acme/acme/shop", "acme/acme/web"]],
  ["repo list acme/w*", ["acme/acme/web"]],
])("`%s` lists %j", async (words, expected) => {
  const { json } = await createRig().run(`${words} --json`);
  expect(json.data.map(({ orgSlug, slug, name }) => `${orgSlug}/${slug ?? name}`)).toEqual(expected);
  expect(json).toMatchObject({ hasMore: false, nextCursor: null });
});

test("the lists as tables, each from one request", async () => {
  const rig = createRig();
  expect((await rig.run("projects acme/")).stdout).toMatch(/acme\/web +javascript-react +checkout +5502/);
  expect((await rig.run("teams acme/")).stdout).toMatch(
    /checkout +Checkout +2 +contributor\nplatform +Platform +1\n/,
  );
  expect((await rig.run("repos acme/")).stdout).toMatch(/acme\/shop +GitHub +active +https:/);
  repos(rig.world).length = 0;
  expect((await rig.run("repos acme/")).stdout).toContain("No repositories found.");
  expect(rig.sandbox.requests).toHaveLength(4);
});

test.each([
  "project list acne/",
  "team list acne/",
  "repo list acne/",
  "team list acme/shpo",
  "project create acne/api:node",
])("`%s` suggests the near name", async (words) => {
  expect(await createRig().run(words)).toMatchObject({
    code: 22,
    stderr: expect.stringContaining("Did you mean acme"),
  });
});

test.each(["", "acme/", "acme/*"])(
  "paging through `project list %s` gives each project once",
  async (target) => {
    const rig = createRig();
    for (let id = 6000; id < 6150; id += 1)
      rig.world.projects.push({ ...rig.world.projects[0], id: String(id), slug: `p${id}` });
    const seen = [];
    for (const words of ["-n 7", "-n 120 -c next", "-n 100 -c next"])
      seen.push(
        ...(await rig.run(`project list ${target} --json --fields slug ${words}`)).json.data.map(
          ({ slug }) => slug,
        ),
      );
    expect(seen.sort()).toEqual(
      slugs(rig)
        .filter((slug) => !target || slug !== "billing-api")
        .sort(),
    );
  },
);

test("project view shows the DSN and no secret", async () => {
  const rig = createRig();
  const dsn = dsnOf(rig.sandbox.url, rig.world.projects[0]);
  const [human, machine] = [
    await rig.run("project view acme/shop"),
    await rig.run("project view acme/shop --json"),
  ];
  expect(human.stdout).toContain(dsn);
  expect(machine.json).toMatchObject([{ slug: "shop", orgSlug: "acme", dsn }]);
  expect(human.stdout + machine.stdout).not.toContain(KEY_SECRET);
  expect(human.stdout).not.toContain(SECURITY_TOKEN);
  expect(rig.sandbox.requests).toHaveLength(4);

  expect((await rig.run("project view acme/shop --json --fields id")).json).toEqual([{ id: "5501" }]);
  expect(rig.sandbox.requests).toHaveLength(5);
  rig.world.projects[0].keyDisabled = true;
  expect((await rig.run("project view acme/shop")).stdout).toContain("no active client key");
});

test("project create uses the only team, and gives an object for one project and an array for several", async () => {
  const rig = createRig();
  const { json } = await rig.run(["project", "create", "acme/My API:Python.Flask", "--json"]);
  expect(json).toMatchObject({
    project: { slug: "my-api", name: "My API", platform: "python-flask" },
    orgSlug: "acme",
    teamSlug: "checkout",
    dsn: dsnOf(rig.sandbox.url, rig.world.projects.at(-1)),
  });
  const several = await rig.run(
    "project create a1:go a2:node --org acme -t platform --json --fields teamSlug",
  );
  expect(several.json).toEqual([{ teamSlug: "platform" }, { teamSlug: "platform" }]);
  expect((await rig.run("project create globex/a3:go")).stdout).toMatch(
    /Created globex\/a3\n.*go\n.*finance\n +DSN +http/,
  );
});

test("project create asks which team at a terminal, and names them elsewhere", async () => {
  const rig = createRig();
  const piped = await rig.run("project create api:go", asTeammate);
  expect(piped).toMatchObject({ code: 22, stderr: expect.stringContaining("checkout, platform") });
  const screen = rig.terminal("project create api:go", asTeammate);
  await screen.waitFor("platform");
  screen.type(KEYS.down + KEYS.enter);
  expect(await screen.exited()).toBe(0);
  expect(rig.world.projects.at(-1)).toMatchObject({ slug: "api", teams: ["platform"] });
});

test("project create falls back on a personal team, unless one was named", async () => {
  const rig = createRig();
  const env = { SENTRY_AUTH_TOKEN: READ_ONLY_TOKEN };
  expect((await rig.run("project create acme/api:go -t checkout", { env })).code).toBe(12);
  expect((await rig.run("project create acme/api:go --json", { env })).json.teamSlug).toBe("team-user");
  rig.world.teams[2].members = [];
  expect((await rig.run("project create globex/api:go --json")).json.teamSlug).toBe("team-user");
});

test.each([
  ["acme/api:go --dry-run", 0, "Would create acme/api"],
  ["acme/api node", 21, "shop:node"],
  ["acme/api:go acme/Shop:node", 21, "acme/shop exists already"],
  ["acme/api:go acme/API:node", 21, "named twice"],
  ["acme/api:go -t nobody", 23, "sentry team list acme/"],
])("`project create %s` exits %d and writes nothing", async (words, code, mention) => {
  const rig = createRig();
  const result = await rig.run(`project create ${words}`);
  expect(result.code).toEqual(code);
  expect(writes(rig)).toEqual([]);
  expect(result.stdout + result.stderr).toContain(mention);
});

test("project create reports what it made before a failure", async () => {
  const result = await createRig().run(
    "project create acme/a1:go acme/a2:cobol --json --fields project.slug",
  );
  expect(result.code).toBe(21);
  expect(result.json).toEqual([{ project: { slug: "a1" } }]);
  expect(result.error.message).toBe('Sentry knows no platform "cobol".');
});

test.each([
  ["acme/shop", 2],
  ["acme/shop --dry-run --yes", 0],
  ["--yes", 2],
  ["shop --yes", 21],
  ["acme/ --yes", 21],
  ["acme/s* --yes", 21],
  ["acme/shop,web --yes", 21],
  ["acme/store --yes", 22],
])("`project delete %s` exits %d and deletes nothing", async (words, code) => {
  const rig = createRig();
  rig.world.projects[0].formerSlugs = ["store"];
  const result = await rig.run(`project delete ${words}`, { env: { SENTRY_PROJECT: "acme/shop" } });
  expect(result.code).toEqual(code);
  expect(writes(rig)).toEqual([]);
});

test("project delete goes ahead on --yes or a yes, and not on Enter", async () => {
  const rig = createRig();
  await rig.run("project view web");
  expect((await rig.run("project delete acme/web -y --json")).json).toEqual({
    deleted: true,
    dryRun: false,
    org: "acme",
    project: "web",
  });
  expect((await rig.run("project view web")).stderr).toContain('no project "web" in acme, globex');
  for (const [key, code, kept] of [
    [KEYS.enter, 1, true],
    ["y", 0, false],
  ]) {
    const screen = rig.terminal("project delete acme/shop");
    await screen.waitFor("Delete acme/shop");
    screen.type(key);
    expect(await screen.exited()).toEqual(code);
    expect(slugs(rig).includes("shop")).toEqual(kept);
  }
});

test
  .skipIf(!openapi)
  .each([
    "org list",
    "org view acme",
    "project list acme/",
    "project view acme/shop",
    "team list acme/",
    "team list acme/shop",
    "repo list acme/",
  ])("`%s` renders the examples of the OpenAPI file", async (words) => {
  const rig = createRig();
  rig.sandbox.intercept(({ method, path }) => {
    const [example] = Object.values(
      operationFor(method, path).responses[200].content["application/json"].examples ?? {},
    );
    return example && Response.json(example.value);
  });
  const { code, stdout, stderr } = await rig.run(words);
  expect(code).toBe(0);
  expect(rig.sandbox.requests.every(({ intercepted }) => intercepted)).toBe(true);
  expect(stdout + stderr).not.toMatch(/undefined|null|NaN|Left out|No \w+ found/);
});

test("listed orgs and projects are completed afterwards", async () => {
  const rig = createRig();
  await rig.run("org list");
  await rig.run("project list acme/");
  expect((await rig.run("__complete issue list acme/s")).stdout).toBe("acme/shop\n");
  expect((await rig.run("__complete org view g")).stdout).toBe("globex\n");
});
