import { expect, test } from "bun:test";
import { findTestCommand } from "../../../src/lib/fix/test-command.ts";
import { scratchFolder, writeFiles } from "../../support/scratch.ts";

const manifest = (script) => JSON.stringify({ scripts: { test: script } });

test.each([
  [{ "package.json": manifest("vitest"), "pnpm-lock.yaml": "" }, "pnpm test"],
  [{ "package.json": manifest('echo "Error: no test specified" && exit 1') }, undefined],
  [{ "package.json": "{}", "go.mod": "module x" }, "go test ./..."],
  [{ "pyproject.toml": "[tool.pytest.ini_options]" }, "pytest"],
  [{}, undefined],
])("%j is tested with %p", (files, command) => {
  const root = scratchFolder();
  writeFiles(root, files);
  expect(findTestCommand(root, [])).toBe(command);
});
