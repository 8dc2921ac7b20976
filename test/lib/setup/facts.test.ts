import { expect, test } from "bun:test";
import { findFacts } from "../../../src/lib/setup/facts.ts";
import { scratchFolder, writeFiles } from "../../support/scratch.ts";

function factsOf(files, here = "") {
  const root = scratchFolder();
  writeFiles(root, files);
  return findFacts(root, here, Object.keys(files));
}

test("finds each app of a monorepo, its package manager and any Sentry, the working folder's first", () => {
  const { apps, initialisedIn } = factsOf(
    {
      "pnpm-lock.yaml": "",
      "api/pyproject.toml": 'dependencies = ["Django>=5", "flask-cors", "celery", "sentry-sdk[django]"]',
      "api/uv.lock": "",
      "api/settings.py": "sentry_sdk.init(dsn=DSN)",
      "apps/web/package.json": JSON.stringify({ dependencies: { next: "15.1.0", "@sentry/nextjs": "^9" } }),
      "apps/web/test/fixtures/package.json": "{}",
      "worker/go.mod": "require github.com/gin-gonic/gin v1.10.0",
    },
    "apps/web",
  );
  expect(apps.map(Object.values)).toEqual([
    ["apps/web/package.json", "JavaScript", "pnpm", ["next 15.1.0"], ["@sentry/nextjs ^9"]],
    ["api/pyproject.toml", "Python", "uv", ["django", "celery"], ["sentry-sdk"]],
    ["worker/go.mod", "Go", "go", ["gin-gonic/gin"], []],
  ]);
  expect(initialisedIn).toEqual(["api/settings.py"]);
});

test.each([
  ["api", "uv"],
  ["old", "poetry"],
])("in a uv workspace, the package %s with a poetry.lock takes %s", (name, manager) => {
  const files = {
    "pyproject.toml": '[tool.uv.workspace]\nmembers = ["apps/*"]\nexclude = ["apps/old"]\n',
    [`apps/${name}/pyproject.toml`]: "",
    [`apps/${name}/poetry.lock`]: "",
  };
  expect(factsOf(files, `apps/${name}`).apps[0].packageManager).toBe(manager);
});

test("a declared package manager wins over a lock file, and a broken manifest is still an app", () => {
  const { apps } = factsOf({
    "package.json": '{"packageManager":"yarn@4.1.0"}',
    "package-lock.json": "{}",
    "old/package.json": '{"dependencies": {"express": ',
  });
  expect(apps).toMatchObject([{ packageManager: "yarn" }, { uses: ["express"] }]);
});

test.each([
  [{ "package.json": '{"packageManager":"pnpm@9.1.0"}', "package-lock.json": "" }, "pnpm"],
  [{ "package.json": '{"devEngines":{"packageManager":{"name":"yarn"}}}' }, "yarn"],
  [{ "package.json": '{"packageManager":"pnpm@9.1.0"}', "apps/web/bun.lock": "" }, "bun"],
  [{ "pnpm-workspace.yaml": "packages:\n  - 'apps/*'\n", "apps/web/package-lock.json": "" }, "pnpm"],
  [{ "pnpm-workspace.yaml": "packages:\r  - apps/*\r", "apps/web/package-lock.json": "" }, "pnpm"],
  [{ "pnpm-workspace.yaml": "", "apps/web/package-lock.json": "" }, "pnpm"],
  [{ "pnpm-workspace.yaml": "packages: [apps/**, '!apps/web']", "apps/web/package-lock.json": "" }, "npm"],
  [
    { "package.json": '{"workspaces":["./apps/*"]}', "yarn.lock": "", "apps/web/package-lock.json": "" },
    "yarn",
  ],
  [{ "package.json": '{"workspaces":["libs/*"]}', "yarn.lock": "", "apps/web/package-lock.json": "" }, "npm"],
  [{ "deno.lock": "" }, "deno"],
])(
  "a package takes its manager from its workspace, else the nearest folder that names one: %j",
  (files, manager) => {
    const { apps } = factsOf({ ...files, "apps/web/package.json": "{}" }, "apps/web");
    expect(apps[0].packageManager).toBe(manager);
  },
);

test("a manifest's own settings name its tool", () => {
  const { apps } = factsOf({ "pyproject.toml": "[tool.poetry.dependencies]", "a/pom.xml": "" });
  expect(apps).toMatchObject([{ packageManager: "poetry" }, { packageManager: "maven" }]);
});

test("frameworks, SDKs and languages that no list has are still told", () => {
  const dependencies = { elysia: "1", react: "19", "sentry-expo": "7" };
  const { apps } = factsOf({
    "package.json": JSON.stringify({ dependencies }),
    "api/deps.edn": "io.sentry/sentry-clj",
  });
  expect(apps).toMatchObject([
    { uses: ["react 19", "elysia 1"], sentrySdks: ["sentry-expo 7"] },
    { manifest: "api/deps.edn", sentrySdks: ["io.sentry/sentry-clj"] },
  ]);
});

test.each([
  ["main.tsx", 'import { init } from "@sentry/react";\ninit({});'],
  ["main.ts", 'import {\n  setTag,\n  init as start,\n} from "@sentry/vue";\nstart({});'],
  ["main.mjs", 'import * as Monitor from "npm:@sentry/deno";\nMonitor.init({});'],
  ["main.cjs", 'const { init: boot } = require("@sentry/node");\nboot({});'],
  ["inline.cjs", 'require("@sentry/node").init({});'],
  ["app.py", "from sentry_sdk import capture_message, init\ninit(dsn=DSN)"],
  ["alias.py", "import sentry_sdk as monitor\nmonitor.init(dsn=DSN)"],
  ["main.go", 'import raven "github.com/getsentry/sentry-go"\nraven.Init(options)'],
  ["index.php", "\\Sentry\\init(['dsn' => $dsn]);"],
  ["Program.cs", "builder.Logging.AddSentry(options);"],
  ["AppDelegate.m", "[SentrySDK startWithConfigureOptions:^(SentryOptions *options) {}];"],
  ["index.html", "<script>Sentry.init({})</script>"],
  ["application.properties", "sentry.dsn=https://key@example.com/1"],
  ["config/sentry.php", "return ['dsn' => env('SENTRY_LARAVEL_DSN')];"],
])("sees that %s initialises Sentry", (file, text) => {
  expect(factsOf({ [file]: text }).initialisedIn).toEqual([file]);
});

test("another library's init, a comment and a test initialise nothing", () => {
  const { initialisedIn } = factsOf({
    "a.ts": 'import { init } from "i18n";\nimport { setTag } from "@sentry/react";\ninit();',
    "b.ts": "// Sentry.init({});",
    "c.ts": 'import * as Sentry from "@sentry/node";\nSentry.startSpan({}, run);',
    "cypress/support.ts": "Sentry.init({});",
  });
  expect(initialisedIn).toEqual([]);
});
