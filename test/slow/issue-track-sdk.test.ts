import { expect, test } from "bun:test";
import { issues } from "../sandbox/issues.ts";
import { createFixRig } from "../support/fix-rig.ts";
import { backdateCommits, runInProduction } from "../support/production.ts";
import { git } from "../support/repository.ts";
import { createShippingRig, everyHour } from "../support/shipping.ts";

const APP = `export function total(cart) {
  return cart.coupon.percent;
}

export function tax(order) {
  const { country } = order.address;
  return country.length;
}

export function refund(payment) {
  return payment.card.brand;
}
`;

/** Every hour one visit to each of the first two functions fails. The third has failed twice in all. */
const visits = (first: number, last: number) => [
  { file: "app.mjs", call: "total", args: [{}], hours: everyHour(first, last) },
  { file: "app.mjs", call: "tax", args: [{ address: {} }], hours: everyHour(first, last) },
  { file: "app.mjs", call: "refund", args: [{}], hours: [70, 40].filter((at) => at <= first && at > last) },
];

test("under the real SDK, one fix is confirmed, one has regressed, and one is too quiet to tell", async () => {
  const rig = createShippingRig();
  rig.commit(90, "Add the app", { "app.mjs": APP });
  await runInProduction(rig, visits(72, 24));
  const [total, tax, refund] = ["percent", "length", "brand"].map((word) =>
    issues(rig.world).findLast(({ title }) => title.includes(`'${word}'`)),
  );
  // The guard on the address misses the cause, which is the country.
  const fixed = APP.replace(/(coupon|card)\./g, "$1?.").replace("order.address", "order.address ?? {}");
  rig.commit(25, `Guard them\n\nFixes ${total.shortId}, ${tax.shortId}, ${refund.shortId}`, {
    "app.mjs": fixed,
  });
  const release = await runInProduction(rig, visits(24, 0));

  expect(await rig.track()).toMatchObject({
    [total.shortId]: {
      stage: "confirmed",
      release,
      events_since: 0,
      traffic: { unit: "session", count: 48 },
    },
    [tax.shortId]: { stage: "regressed", release, events_since: 24 },
    [refund.shortId]: { stage: "released", reason: expect.stringContaining("too little to tell") },
  });
  expect(git(rig.cwd, "status", "--porcelain")).toBe("");
});

test("a fix that edits the failing line, and fails, is not confirmed by its old issue's silence", async () => {
  const rig = createShippingRig();
  const visit = (first: number, last: number) => visits(first, last).slice(0, 1);
  rig.commit(90, "Add the app", { "app.mjs": APP });
  await runInProduction(rig, visit(72, 24));
  const before = issues(rig.world).at(-1);
  rig.commit(25, `Fixes ${before.shortId}`, { "app.mjs": APP.replace("cart.coupon", "cart?.coupon") });
  await runInProduction(rig, visit(24, 0));
  const after = issues(rig.world).at(-1);

  expect((await rig.track("--fields issue,stage,reason"))[before.shortId]).toMatchObject({
    stage: "released",
    reason: expect.stringContaining(`But the same error goes on as ${after.shortId}.`),
  });
});

test("the commit of `issue fix` is tracked", async () => {
  const rig = createFixRig();
  backdateCommits(rig, 30);
  const { code } = await rig.fix(["--commit"]);
  const commit = git(rig.cwd, "rev-parse", "HEAD").trim();
  expect(code).toBe(0);
  expect((await rig.run("issue track acme/shop --json")).json).toMatchObject([
    { issue: "SHOP-4K", stage: "merged", commit },
  ]);
  expect((await rig.run("issue track acme/shop --json --period 24h")).json).toEqual([]);
});
