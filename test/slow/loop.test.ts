// From four crashes under the real SDK to what production says of their fixes, and the sweep after that.
import { expect, test } from "bun:test";
import { issues } from "../sandbox/issues.ts";
import { model } from "../sandbox/model.ts";
import { call, conclude, createAgentRig, edit } from "../support/agent.ts";
import { backdateCommits, runInProduction } from "../support/production.ts";
import { git, initRepository } from "../support/repository.ts";
import { everyHour } from "../support/shipping.ts";

const NAMES = ["price", "tax", "gift", "note"];
const source = (name: string) => `export function ${name}(order) {\n  return order.${name}.amount;\n}\n`;
const testOf = (name: string, order: string) => `import assert from "node:assert/strict";
import test from "node:test";
import { ${name} } from "../src/${name}.js";

test("no ${name} in ${order}", () => assert.equal(${name}(${order}), 0));
`;

/** Each first fix guards only against undefined, which is all that production has shown so far. */
function answer({ prompts: [prompt], results }) {
  const [, name] = /src\/(\w+)\.js:\d+\S* \[in this repository/.exec(prompt);
  if (results.length > 0)
    return conclude({ cause: `An order may have no ${name}.`, summary: `Count no ${name} as 0` });
  const file = `src/${name}.js`;
  if (prompt.includes("Say why")) return edit(file, "  if", "  // Few orders have one.\n  if");
  const isSecond = prompt.includes("It did not hold");
  const change = isSecond
    ? edit(file, "=== undefined", "== null")
    : edit(file, "  return", `  if (order.${name} === undefined) return 0;\n  return`);
  const content = testOf(name, isSecond ? `{ ${name}: null }` : "{}");
  return {
    calls: [
      ...change.calls,
      ...call("write", { path: `test/${name}${isSecond ? 2 : ""}.test.js`, content }).calls,
    ],
  };
}

test("four errors are swept, reviewed, released and tracked, and the next sweep takes the regression", async () => {
  const rig = createAgentRig();
  issues(rig.world).length = 0;
  model(rig.world).script = Array(100).fill(answer);
  initRepository(rig.cwd, {
    "package.json": '{ "type": "module", "scripts": { "test": "node --test" } }\n',
    ...Object.fromEntries(NAMES.map((name) => [`src/${name}.js`, source(name)])),
  });
  backdateCommits(rig, 80);
  Bun.spawnSync(["git", "commit", "--amend", "--no-edit", "--reset-author"], { cwd: rig.cwd, env: rig.env });
  git(rig.cwd, "update-ref", "refs/remotes/origin/main", "HEAD");
  const visit = (name: string, hours: number[], order = {}) => ({
    file: `src/${name}.js`,
    call: name,
    args: [order],
    hours,
  });
  const before = everyHour(74, 26);
  await runInProduction(rig, [
    visit("price", before),
    visit("tax", before),
    visit("gift", [60]),
    visit("note", [50]),
  ]);
  const [price, tax, gift, note] = NAMES.map(
    (name) => issues(rig.world).find(({ culprit }) => culprit.includes(name)).shortId,
  );
  const byIssue = (rows, key: string) => Object.fromEntries(rows.map((row) => [row.issue, row[key]]));
  const sweep = async () =>
    (await rig.run("issue sweep acme/shop --engine local --prove --json")).json.issues;
  const review = async (...words: string[]) =>
    expect(await rig.run(["issue", "review", ...words])).toMatchObject({ code: 0 });

  backdateCommits(rig, 26);
  expect((await sweep()).map(({ outcome, proof }) => `${outcome} ${proof?.same_error}`)).toEqual(
    Array(4).fill("committed true"),
  );
  await review(price, "--accept");
  await review(gift, "--change", "Say why");
  await review(gift, "--accept");
  await review(note, "--reject", "Every order must have a note");
  // This one is merged by git, and its branch is kept.
  Bun.spawnSync(["git", "merge", "--quiet", "--no-edit", `sentry/${tax}`], { cwd: rig.cwd, env: rig.env });

  const after = everyHour(25, 0);
  const release = await runInProduction(rig, [visit("price", after), visit("tax", after)]);
  expect((await rig.run(`release create acme/${release} --project shop`)).code).toBe(0);
  expect((await rig.run(`release set-commits acme/${release} --local`)).code).toBe(0);
  await runInProduction(rig, [visit("tax", [0.5], { tax: null })]);
  const tracked = await rig.run("issue track --json --exit-status");
  expect(byIssue(tracked.json, "stage")).toEqual({
    [price]: "confirmed",
    [tax]: "regressed",
    [gift]: "released",
    [note]: "rejected",
  });
  expect(tracked.code).toBe(64);

  const next = await sweep();
  expect(next).toMatchObject([
    { issue: tax, outcome: "committed", branch: `sentry/${tax}.2` },
    { issue: note, outcome: "skipped", reason: expect.stringContaining("Every order must have a note") },
  ]);
  expect(git(rig.cwd, "show", `sentry/${tax}.2:src/tax.js`)).toContain("order.tax == null");
  expect(byIssue((await rig.run("issue review --json")).json, "branch")).toEqual({
    [tax]: `sentry/${tax}.2`,
  });
}, 300_000);
