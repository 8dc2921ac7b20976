import { expect, test } from "bun:test";
import { mkdirSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { temporaryFolder } from "../../../src/lib/base/temporary.ts";
import { scratchFolder } from "../../support/scratch.ts";

test("the next run sweeps up the folder of a killed one, and only that", async () => {
  const TMPDIR = scratchFolder();
  const living = basename((await temporaryFolder({ TMPDIR })).path);
  const { pid } = Bun.spawnSync(["git", "--version"]);
  mkdirSync(join(TMPDIR, living.replace(`-${process.pid}-`, `-${pid}-`)));
  await (await temporaryFolder({ TMPDIR })).remove();
  expect(readdirSync(TMPDIR)).toEqual([living]);
});
