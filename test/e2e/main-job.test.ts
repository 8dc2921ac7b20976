// The main job from end to end: a real crash under the real SDK, and an app that runs afterwards.
import { expect, test } from "bun:test";
import type { Step } from "../sandbox/model.ts";
import type { ServerName } from "../sandbox/personalities/personality.ts";
import { call, conclude, createAgentRig, edit } from "../support/agent.ts";
import { runUnderSdk } from "../support/real-sdk.ts";
import { git, initRepository } from "../support/repository.ts";

const APP = {
  "package.json": '{ "name": "till", "type": "module" }\n',
  "src/till.js": `import * as Sentry from "@sentry/node";
import { receipt } from "./receipt.js";

for (const order of [{ id: 1, price: 40, voucher: { worth: 5 } }, { id: 2, price: 25 }]) {
  Sentry.addBreadcrumb({ message: \`Ringing up order \${order.id}\` });
  console.log(receipt(order));
}
`,
  "src/receipt.js": `export function receipt({ id, price, voucher }) {
  const due = price - voucher.worth;
  return \`Order \${id}: \${due} EUR\`;
}
`,
};

/** A model that knows nothing of the app. The file and the property come from the report, the code from its own read. */
function guardMissingValue(): Step[] {
  const clues = ({ prompts: [report] }) => ({
    path: /([\w/.-]+):\d+\S* \[in this repository\]/.exec(report)[1],
    property: /Cannot read properties of undefined \(reading '(\w+)'\)/.exec(report)[1],
  });
  return [
    (asked) => call("read", { path: clues(asked).path }),
    (asked) => {
      const { path, property } = clues(asked);
      const [access, owner] = new RegExp(`(\\w+)\\.${property}\\b`).exec(asked.results[0]);
      return edit(path, access, `(${owner}?.${property} ?? 0)`);
    },
    (asked) => conclude({ cause: `An order may have nothing to read ${clues(asked).property} from.` }),
  ];
}

test.each(["sentry", "glitchtip"])("on %s, a crash is listed, fixed and gone", async (as: ServerName) => {
  const rig = createAgentRig("local", { as });
  initRepository(rig.cwd, APP);
  const crashed = await runUnderSdk(rig, "src/till.js");
  expect(crashed).toMatchObject({ code: 1, stdout: "Order 1: 35 EUR\n" });

  const { stdout } = await rig.run("issue list acme/shop");
  const row = stdout.split("\n").find((line) => line.includes("(reading 'worth')"));
  const [name] = row.trim().split(" ");

  rig.script(...guardMissingValue());
  const fix = ["issue", "fix", name, "--engine", "local", "--verify", "node src/till.js", "--json"];
  const { code, json } = await rig.run(fix);
  expect([code, json]).toMatchObject([0, { outcome: "applied", verification: { passed: true } }]);
  expect(rig.asked[0].prompts[0]).toContain("Ringing up order 2");
  expect(git(rig.cwd, "status", "--porcelain")).toBe(" M src/receipt.js\n");

  expect(await runUnderSdk(rig, "src/till.js")).toMatchObject({
    code: 0,
    stdout: "Order 1: 35 EUR\nOrder 2: 25 EUR\n",
    event: undefined,
  });
});
