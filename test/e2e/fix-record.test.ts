// What earlier releases have stored about a fix.
import { expect, test } from "bun:test";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { createSweepRig, outcomesOf, partOf } from "../support/backlog.ts";
import { ROOT } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";

const APPLY = "issue fix acme/SHOP-1 --engine local --apply --json";

test("records of version 1 give back a fix that was paid for, and a rejection", async () => {
  const rig = createSweepRig(2);
  cpSync(join(ROOT, "test/fixtures/fixes-v1"), join(rig.cwd, ".git/sentry/fixes"), { recursive: true });
  expect((await rig.run(APPLY)).json).toMatchObject({
    applied: [partOf(1)],
    artifacts: { root_cause: { description: "Part 1 was broken." } },
  });
  const { json } = await rig.sweep(["--engine", "local", "--query", "issue:SHOP-2"]);
  expect(json.issues).toMatchObject([{ reason: "Its fix was rejected: Wrong place" }]);
  expect(rig.asked).toEqual([]);
});

test.each([1, 2])(
  "a record of version %d says that a fix was rejected only by deleting its branch",
  async (version) => {
    const rig = createSweepRig(3);
    cpSync(join(ROOT, `test/fixtures/fixes-v${version}`), join(rig.cwd, ".git/sentry/fixes"), {
      recursive: true,
    });
    rig.answer();
    const flags = ["--engine", "local", "--query", "issue:SHOP-3"];
    expect((await rig.sweep(flags)).json.issues[0].reason).toBe(
      "Its fix was rejected: Its branch was deleted.",
    );
    expect(outcomesOf(await rig.sweep([...flags, "--retry"]))).toEqual(["committed"]);
  },
);

test("a patch that was saved because it could not be published is picked up", async () => {
  const rig = createSweepRig(1);
  writeFiles(rig.cwd, { [partOf(1)]: "mended\n" });
  writeFiles(rig.cwd, { ".git/sentry/unpublished/SHOP-1.patch": `${rig.git("diff")}\n` });
  rig.git("restore", ".");
  expect((await rig.run(APPLY)).json.applied).toEqual([partOf(1)]);
  expect(rig.asked).toEqual([]);
});

test.each([
  ["damaged", "{", "damaged"],
  ["from a later release", '{"version":3}', "newer"],
])("a record that is %s is named, and left as it is", async (_, text, cause) => {
  const rig = createSweepRig(1);
  writeFiles(rig.cwd, { ".git/sentry/fixes/SHOP-1.json": text });
  const { code, error } = await rig.run(APPLY);
  expect({ code, message: error.message }).toEqual({ code: 20, message: expect.stringContaining(cause) });
  expect(await Bun.file(join(rig.cwd, ".git/sentry/fixes/SHOP-1.json")).text()).toBe(text);
});
