import { expect, test } from "bun:test";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { filesUnder, projectFiles } from "../../../src/lib/agent/project-files.ts";
import { cleanEnvironment } from "../../support/environment.ts";
import { initRepository } from "../../support/repository.ts";
import { scratchFolder, writeFiles } from "../../support/scratch.ts";

const host = { env: cleanEnvironment("/nonexistent"), signal: new AbortController().signal };
const list = async (root, isGit) => [...(await projectFiles(host, { root, isGit })).keys()].sort();

test.each([true, false])("nested ignore rules hold, with git: %p", async (isGit) => {
  const root = scratchFolder();
  initRepository(root, { ".gitignore": "*.log\nout/\n", "a/.gitignore": "!keep.log\n/local\n" });
  const names = ["x.log", "out/x", "a/out", "a/keep.log", "a/other.log", "a/local", "a/b/local", "é ü.js"];
  writeFiles(root, Object.fromEntries(names.map((name) => [name, ""])));
  expect(await list(root, isGit)).toEqual([
    ".gitignore",
    "a/.gitignore",
    "a/b/local",
    "a/keep.log",
    "a/out",
    "é ü.js",
  ]);
});

test.each([3, 300])("of %d untracked files, a search has to read only those that match", async (count) => {
  const root = scratchFolder();
  initRepository(root, { ".gitignore": "*.log\n", "data/kept.txt": "needle\n" });
  const others = Array.from({ length: count }, (_, index) => [`data/${index % 150}/${index}.txt`, "hay\n"]);
  const matching = { "data/7/*.txt": "Needle\n", "data/7/x.log": "needle\n", "data/.env": "needle\n" };
  writeFiles(root, { ...Object.fromEntries(others), ...matching });
  expect(await filesUnder(host, { root, isGit: true }, "", { text: "needle" })).toEqual([
    "data/7/*.txt",
    "data/kept.txt",
  ]);
});

test("a submodule's files count; a stray repository's, a deleted file and one beyond a link do not", async () => {
  const [root, elsewhere] = [scratchFolder(), scratchFolder()];
  initRepository(join(root, "module"), { "inner.js": "" });
  initRepository(root, { "gone.js": "", "moved/key": "" });
  initRepository(join(root, "stray"), { "other.js": "" });
  writeFiles(elsewhere, { key: "" });
  for (const name of ["gone.js", "moved"]) rmSync(join(root, name), { recursive: true });
  symlinkSync(elsewhere, join(root, "moved"));
  expect(await list(root, true)).toEqual(["module/inner.js"]);
});
