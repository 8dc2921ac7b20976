// A consumer's project: strict TypeScript, with no types but the package's own.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import { issues } from "../sandbox/issues.ts";
import { WEB_TRACE_ID } from "../sandbox/telemetry.ts";
import { TOKEN } from "../sandbox/world.ts";
import { createFixRig } from "../support/fix-rig.ts";
import { linkPackage } from "../support/node-build.ts";
import { execute, RUNTIMES } from "../support/process.ts";
import { createRig, type Rig, ROOT } from "../support/rig.ts";
import { type Files, writeFiles } from "../support/scratch.ts";

const compilerOptions = { strict: true, module: "node16", target: "es2022", types: [], skipLibCheck: false };

function compile(rig: Rig, files: Files) {
  linkPackage(rig.tmp);
  writeFiles(rig.tmp, {
    ...files,
    "tsconfig.json": JSON.stringify({ compilerOptions, files: Object.keys(files) }),
  });
  return execute(["node", join(ROOT, "node_modules/typescript/bin/tsc")], { ...rig, cwd: rig.tmp });
}

const everydayCalls = (eventId: string) => `
  import createSentrySDK from "sentry";
  const [token, eventId, traceId] = ["${TOKEN}", "${eventId}", "${WEB_TRACE_ID}"];
  const sdk = createSentrySDK({ token });
  console.log(JSON.stringify([
    (await sdk.org.list())[0].slug,
    (await sdk.org.view({ org: "acme" })).name,
    (await sdk.project.list({ orgProject: "acme/" })).data.length,
    (await sdk.project.view({ orgProject: "acme/web" }))[0].slug,
    (await sdk.issue.list({ orgProject: "acme/web", limit: 5, query: "is:unresolved", sort: "date" })).hasMore,
    (await sdk.issue.view({ issue: "WEB-12" })).shortId,
    (await sdk.issue.fix({ issue: "SHOP-4K", apply: true })).outcome,
    (await sdk.event.view({}, eventId)).eventID === eventId,
    (await sdk.team.list({ orgProject: "acme/" })).data[0].slug,
    (await sdk.trace.list({ orgProject: "acme/web" })).data.some(({ trace }) => trace === traceId),
    (await sdk.trace.view({}, traceId)).traceId === traceId,
    (await sdk.span.list({}, "acme/web")).data[0].project_slug,
    JSON.stringify(await sdk.auth.whoami()).includes("user@example.com"),
    (await sdk.dashboard.list({}, "acme/")).data.some(({ title }) => title === "Checkout"),
    (await sdk.dashboard.view({}, "acme/", "Checkout")).title,
    (await sdk.dashboard.widget.add({ display: "line", query: "count" }, "acme/", "Checkout")).dashboard.title,
    (await sdk.dashboard.widget.add({ display: "line", query: "count" }, "acme/Checkout")).widget.displayType,
    "hasMore" in Object(await sdk.run("issue", "list", "-l", "5")),
    await sdk.run("--version"),
    Object(await sdk.run("help", "issue")).name,
  ]));`;

test.each(["node", "bun"])("everyday calls compile, and run on %s", async (runtime) => {
  const rig = createFixRig();
  const [event] = issues(rig.world).find(({ shortId }) => shortId === "WEB-12").events;
  expect(await compile(rig, { "calls.mts": everydayCalls(event.eventID) })).toMatchObject({
    code: 0,
    stdout: "",
  });

  const env = { ...rig.env, SENTRY_AUTH_TOKEN: undefined, SENTRY_ORG: "acme" };
  const { stdout, stderr } = await execute([...RUNTIMES[runtime], join(rig.tmp, "calls.mjs")], {
    ...rig,
    env,
  });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual([
    ...[
      "acme",
      "Acme",
      3,
      "web",
      false,
      "WEB-12",
      "applied",
      true,
      "checkout",
      true,
      true,
      "web",
      true,
      true,
    ],
    ...["Checkout", "Checkout", "line", true, version, "issue"],
  ]);
});

const RIGHT = [
  'const title: string = (await sdk.issue.view({}, "A-1")).title;',
  'const titles: string[] = (await sdk.issue.view({}, "A-1", "A-2")).map(({ title }) => title);',
  '(await sdk.issue.view({ issue: ["A-1", "A-2"] })).length; await sdk.issue.view({}, ...["A-1"].slice());',
  '(await sdk.log.view("acme/shop", "id")).length;',
  '(await sdk.issue.explain({ issue: "A-1" }))[0].description; (await sdk.issue.explain("A-1", "A-2"))[0].rootCauses;',
  '(await sdk.issue.resolve({ issue: "A-1" })).resolved_in; (await sdk.issue.resolve({ in: "@next" }, "A-1")).title;',
  '(await sdk.issue.assign("A-1", "me")).title; (await sdk.issue.assign({ issue: "A-1", assignee: "me" })).title;',
  '(await sdk.issue.archive({ issues: ["A-1"] })).issues[0].outcome; (await sdk.issue.archive("A-1", "A-2")).total;',
  '(await sdk.issue.assign({ query: "x", assignee: "me", yes: true }, "acme/")).changed;',
  'const id: string = (await sdk.issue.view({ issue: "A-1", fields: ["id", "project.slug"] })).id;',
  'const slug: string | undefined = (await sdk.issue.view({ fields: "id, project.slug" }, "A-1")).project?.slug;',
  'const { data, hasMore } = await sdk.issue.list({ fields: "id" }); const all: [string, boolean] = [data[0].id, hasMore];',
  'const ms: number | null | undefined = (await sdk.trace.list({ fields: ["span.duration"] })).data[0]["span.duration"];',
  '(await sdk.org.list({ fields: "notDeclared" }))[0].notDeclared;',
  'const op: string | null | undefined = (await sdk.trace.view("id")).spans[0].children[0].children[0].op;',
  "for await (const log of sdk.log.list({ follow: 2 })) log.message?.trim();",
  'await sdk.explore({ field: "count()" }); await sdk.explore({ field: ["title", "count()"] });',
  'await sdk.issue.fix({ issue: "A-1", onEvent: (event) => event.type === "patch" && event.patches[0].diff, onQuestion: () => ["Yes"] });',
  'await sdk.api({ endpoint: "organizations/", fields: "slug" }).then(({ status }) => status);',
  "await sdk.org.list().catch((error) => error instanceof SentryError && error.exitCode + error.stderr.length);",
];

const WRONG = [
  "await sdk.issue.list({ limt: 5 });",
  'await sdk.issue.list({ limit: "five" });',
  'await sdk.issue.list({ sort: "sideways" });',
  'await sdk.issue.view({ issue: "A-1", web: true });',
  "await sdk.issue.fix({ apply: true });",
  'await sdk.issue.fix({ issue: "A-1", onQuestion: () => 5 });',
  'const title: number = (await sdk.issue.view({ issue: "A-1" })).title;',
  '(await sdk.issue.view({ issue: "A-1" })).titel;',
  '(await sdk.issue.view({}, "A-1", "A-2")).title;',
  '(await sdk.issue.view({ issue: "A-1", fields: ["id"] })).title;',
  '(await sdk.issue.list({ fields: "id" })).data[0].title;',
  'const id: string = (await sdk.issue.list({ fields: ["id"] as string[] })).data[0].id;',
  "(await sdk.log.list({ follow: true })).data;",
  '(await sdk.issue.resolve({ issue: "A-1", dryRun: true })).title;',
  "await sdk.issue.resolve({});",
  "sdk.mcp;",
];

test("right uses compile and wrong ones do not, from ESM and from CommonJS", async () => {
  const lines = [...RIGHT, ...WRONG];
  const source = `import { createSentrySDK, SentryError } from "sentry"; const sdk = createSentrySDK();
${lines.map((line) => `async () => { ${line} };`).join("\n")}`;
  const { stdout } = await compile(createRig(), { "esm.mts": source, "common.cts": source });
  const refused = [...stdout.matchAll(/^(\S+)\((\d+),\d+\): error/gm)].map(
    ([, file, at]) => `${file}: ${lines[at - 2]}`,
  );
  expect([...new Set(refused)]).toEqual(
    ["common.cts", "esm.mts"].flatMap((file) => WRONG.map((line) => `${file}: ${line}`)),
  );
});

test("the declarations import nothing, and only `run` has an unknown result", () => {
  const declarations = readFileSync(join(ROOT, "dist", "node", "index.d.ts"), "utf8");
  expect(declarations).not.toMatch(/^import |import\(|<reference/m);
  expect(
    declarations.match(
      /^.*(Promise<unknown>|(Result|Item) = (Array<)?(unknown|\{\s+\[key: string\]: unknown;\s+\}))/gm,
    ),
  ).toEqual(["    run(...words: string[]): Promise<unknown>"]);
});
