// The main job from end to end: a real crash under the real SDK, and an app that runs afterwards.
import { expect, test } from "bun:test";
import { issues } from "../sandbox/issues.ts";
import type { Step } from "../sandbox/model.ts";
import type { ServerName } from "../sandbox/personalities/personality.ts";
import { seer } from "../sandbox/seer/state.ts";
import { call, conclude, createAgentRig, edit } from "../support/agent.ts";
import { CAN_CONFINE } from "../support/confinement.ts";
import { runUnderSdk } from "../support/real-sdk.ts";
import { git, initRepository } from "../support/repository.ts";
import { writeFiles } from "../support/scratch.ts";
import { seerPatch } from "../support/seer-diff.ts";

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
  expect({ code, json }).toMatchObject({
    code: 0,
    json: { outcome: "applied", verification: { passed: true } },
  });
  expect(rig.asked[0].prompts[0]).toContain("Ringing up order 2");
  expect(git(rig.cwd, "status", "--porcelain")).toBe(" M src/receipt.js\n");

  expect(await runUnderSdk(rig, "src/till.js")).toMatchObject({
    code: 0,
    stdout: "Order 1: 35 EUR\nOrder 2: 25 EUR\n",
    event: undefined,
  });
});

const RECEIPT_TEST = `import assert from "node:assert/strict";
import test from "node:test";
import { receipt } from "../src/receipt.js";

test("an order needs no voucher", () => assert.equal(receipt({ id: 9, price: 5 }), "Order 9: 5 EUR"));
`;
const INSTALLED_APP = {
  ...APP,
  ".gitignore": "node_modules\n",
  "package.json": '{ "name": "till", "type": "module", "scripts": { "test": "node --test" } }\n',
  "src/receipt.js": `import euros from "euros";\n\n${APP["src/receipt.js"].replace("due} EUR", "euros(due)}")}`,
};

test.each([
  ["fix", "seer"],
  ["fix", "local"],
  ["sweep", "seer"],
  ["sweep", "local"],
])("issue %s with %s proves and commits a fix for an app with installed packages", async (verb, engine) => {
  const rig = createAgentRig();
  issues(rig.world).length = 0;
  initRepository(rig.cwd, INSTALLED_APP);
  writeFiles(rig.cwd, { "node_modules/euros/index.js": 'module.exports = (sum) => sum + " EUR";\n' });
  const { issue } = await runUnderSdk(rig, "src/till.js");

  const [read, mend, end] = guardMissingValue();
  rig.script(read, mend, call("write", { path: "test/receipt.test.js", content: RECEIPT_TEST }), end);
  const buggy = INSTALLED_APP["src/receipt.js"];
  seer(rig.world).fixes = [
    [
      seerPatch(
        "acme/shop",
        "src/receipt.js",
        buggy,
        buggy.replace("voucher.worth", "(voucher?.worth ?? 0)"),
      ),
      seerPatch("acme/shop", "test/receipt.test.js", null, RECEIPT_TEST),
    ],
  ];
  const words = verb === "fix" ? `fix ${issue.shortId} --commit` : "sweep acme/shop";
  const { json } = await rig.run(`issue ${words} --engine ${engine} --prove --json`);
  const { commit, proof, verification } = json.issues?.[0] ?? json;
  expect(proof).toMatchObject({
    status: "reproduced",
    same_error: true,
    cases: ["an order needs no voucher"],
    doubts: [],
  });
  expect(verification.confined).toBe(CAN_CONFINE);

  git(rig.cwd, "merge", "--quiet", "--ff-only", commit);
  expect(git(rig.cwd, "log", "-1", "--format=%T%n%B")).toMatch(
    new RegExp(`^${proof.tree}\\n[^]*\\nFixes ${issue.shortId}\\n`),
  );
  expect(await runUnderSdk(rig, "src/till.js")).toMatchObject({ code: 0, event: undefined });
});
