import { expect, test } from "bun:test";
import { findFacts } from "../../../src/lib/agent/setup/facts.ts";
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

test("a declared package manager wins over a lock file, and a broken manifest is still an app", () => {
  const { apps } = factsOf({
    "package.json": '{"packageManager":"yarn@4.1.0"}',
    "package-lock.json": "{}",
    "old/package.json": '{"dependencies": {"express": ',
  });
  expect(apps).toMatchObject([{ packageManager: "yarn" }, { uses: ["express"] }]);
});
