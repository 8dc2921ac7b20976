import { expect, test } from "bun:test";
import { findTestCommand } from "../../../src/lib/fix/test-command.ts";
import { scratchFolder, writeFiles } from "../../support/scratch.ts";

const manifest = (script) => JSON.stringify({ scripts: { test: script } });

test.each([
  [{ "package.json": manifest("vitest"), "pnpm-lock.yaml": "" }, "pnpm test"],
  [{ "package.json": manifest('echo "Error: no test specified" && exit 1') }, undefined],
  [{ "package.json": "{}", "go.mod": "module x" }, "go test ./..."],
  [{ "pyproject.toml": "[tool.pytest.ini_options]" }, "pytest"],
  [
    { "package.json": '{"packageManager":"yarn@4.1.0","scripts":{"test":"jest"}}', "package-lock.json": "" },
    "yarn test",
  ],
  [{ "package.json": '{"packageManager":"reboot","scripts":{"test":"jest"}}' }, "npm test"],
  [{ "package.json": '{"exports":{"test":"./test.js"}}' }, undefined],
  [{ "package.json": "{}", "bun.lock": "" }, "bun test"],
  [{ "pyproject.toml": 'dev = ["pytest"]', "uv.lock": "" }, "uv run pytest"],
  [{ "pytest.ini": "", ".venv/bin/python": "" }, ".venv/bin/pytest"],
  [{ "tests/test_cart.py": "" }, "python3 -m unittest discover -s tests"],
  [{ "manage.py": "import django" }, "python3 manage.py test"],
  [{ Gemfile: 'gem "rails"' }, "bundle exec rails test"],
  [{ Rakefile: "Minitest::TestTask.create" }, "rake test"],
  [{ "composer.json": "{}", "phpunit.xml": "" }, "vendor/bin/phpunit"],
  [{ "build.gradle.kts": "", gradlew: "" }, "./gradlew test"],
  [{ "Shop.sln": "" }, "dotnet test Shop.sln"],
  [{}, undefined],
])("%j is tested with %p", (files, command) => {
  const root = scratchFolder();
  writeFiles(root, files);
  expect(findTestCommand(root, [])).toBe(command);
});

test.each([
  [["web/cart/src/a.ts", "web/cart/test/a.test.ts", "README.md"], "cd web/cart && pnpm test"],
  [["web/bare/a.ts"], "pnpm test"],
  [["web/cart/a.ts", "my api/a.go"], 'cd web/cart && pnpm test && cd "../../my api" && go test ./...'],
  [["main.py"], "pytest"],
  [["jvm/core/src/main/java/A.java"], "cd jvm/core && mvn test -f ../pom.xml -pl core -am"],
  [["app/lib/src/main/kotlin/A.kt"], "cd app/lib && ../gradlew test"],
  [["net/src/Shop/A.cs"], "cd net && dotnet test Shop.sln"],
])("in a monorepo, %j is tested with %p", (paths, command) => {
  const root = scratchFolder();
  const empty =
    "pnpm-lock.yaml,pytest.ini,my api/go.mod,jvm/pom.xml,jvm/core/pom.xml,app/gradlew,app/lib/build.gradle,net/Shop.sln,net/src/Shop/Shop.csproj";
  writeFiles(root, {
    ...Object.fromEntries(empty.split(",").map((path) => [path, ""])),
    "package.json": manifest("turbo test"),
    "web/cart/package.json": manifest("vitest"),
    "web/bare/package.json": "{}",
  });
  expect(findTestCommand(root, paths)).toBe(command);
});
