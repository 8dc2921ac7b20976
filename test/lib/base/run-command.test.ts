import { expect, test } from "bun:test";
import { runCommand } from "../../../src/lib/base/run-command.ts";
import { cleanEnvironment } from "../../support/environment.ts";
import { scratchFolder, writeFiles } from "../../support/scratch.ts";

test("the beginning of a long output is kept, also where it comes all at once", async () => {
  const folder = scratchFolder();
  writeFiles(folder, { out: `first\n${"filler\n".repeat(20_000)}last\n` });
  const context = {
    env: cleanEnvironment(folder),
    platform: process.platform,
    signal: new AbortController().signal,
  };
  const { output } = await runCommand(context, "cat out", folder, () => {});
  expect(output.replace(/(filler\n)+/g, "")).toMatch(/^first\n…\n\w*\n?last\n$/);
});
