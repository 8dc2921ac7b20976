import { expect, test } from "bun:test";
import { join } from "node:path";
import { cleanEnvironment } from "../support/environment.ts";
import { ROOT } from "../support/rig.ts";
import { scratchFolder } from "../support/scratch.ts";

test("the demo fixes, undoes, and passes --verify on the second attempt", async () => {
  const demo = Bun.spawn([process.execPath, join(ROOT, "script/demo.ts"), "--no-build"], {
    env: cleanEnvironment(scratchFolder()),
    stderr: "ignore",
  });
  const output = await demo.stdout.text();
  expect(await demo.exited).toBe(0);
  expect(output).toMatch(
    /scripted[\s\S]*✖ an expired[\s\S]*✔ an expired[\s\S]*npm test passes \(attempt 2\)[\s\S]*auth login/,
  );
});
