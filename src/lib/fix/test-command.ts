import { existsSync } from "node:fs";
import { join } from "node:path";
import { readTextFile } from "../base/files.ts";

const LOCK_FILES = {
  "pnpm-lock.yaml": "pnpm test",
  "yarn.lock": "yarn test",
  "bun.lock": "bun run test",
  "bun.lockb": "bun run test",
};

/** A file at the root, what it must contain, and the command that this implies. The first match wins. */
const SIGNS: ReadonlyArray<readonly [file: string, content: RegExp, command: string]> = [
  ["package.json", /"test"\s*:\s*"(?![^\n]*no test specified)/, "npm test"],
  ["Makefile", /^test\s*:/m, "make test"],
  ["Cargo.toml", /./, "cargo test"],
  ["go.mod", /./, "go test ./..."],
  ["pytest.ini", /./, "pytest"],
  ["pyproject.toml", /pytest/, "pytest"],
  ["manage.py", /django/i, "python manage.py test"],
  ["Gemfile", /rspec/, "bundle exec rspec"],
  ["Gemfile", /rails/, "bundle exec rails test"],
  ["mix.exs", /./, "mix test"],
  ["pom.xml", /./, "mvn test"],
  ["composer.json", /"test"\s*:/, "composer test"],
];

/** The project's own test command. None is offered where the fix changes its definition: it would be Seer's command. */
export function findTestCommand(root: string, patched: readonly string[]): string | undefined {
  const [file, , command] =
    SIGNS.find(([name, content]) => content.test(readTextFile(join(root, name)) ?? "")) ?? [];
  if (!file || patched.some((path) => path.toLowerCase() === file.toLowerCase())) return undefined;
  const [, byLockFile] = Object.entries(LOCK_FILES).find(([name]) => existsSync(join(root, name))) ?? [];
  return file === "package.json" ? (byLockFile ?? command) : command;
}
