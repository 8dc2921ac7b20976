import { expect, test } from "bun:test";
import { links } from "../sandbox/links.ts";
import { createRig, type Rig } from "../support/rig.ts";

const PULL = "acme/SHOP-4K https://github.com/acme/shop/pull/43";
const LINEAR = "acme/SHOP-4K https://linear.app/acme/issue/APP-42/coupons";

const keys = (rig: Rig) => links(rig.world).map(({ key }) => key);

test.each([
  [PULL, "acme/shop#43"],
  [LINEAR, "APP-42"],
])("links %s once, and unlinks it only when told to", async (both, key) => {
  const rig = createRig();
  expect((await rig.run(`issue link ${both} -n`)).stdout).toStartWith("Would link SHOP-4K to https://");
  expect((await rig.run(`issue link ${both}`)).stdout).toBe(`✓ Linked SHOP-4K to ${key}.\n`);
  expect((await rig.run(`issue link ${both} --json`)).json).toMatchObject({ linked: true, changed: false });
  expect((await rig.run(`issue unlink ${both}`)).code).toBe(2);
  expect(keys(rig)).toEqual([key]);
  expect((await rig.run(`issue unlink ${both} --yes`)).stdout).toBe(`✓ Unlinked SHOP-4K from ${key}.\n`);
  expect(keys(rig)).toEqual([]);
});

test("an older server gets the provider's own fields", async () => {
  const rig = createRig({ as: "sentry-24" });
  await rig.run(`issue link ${PULL}`);
  await rig.run("issue link acme/SHOP-4K https://acme.atlassian.net/browse/APP-7");
  expect(keys(rig)).toEqual(["acme/shop#43", "APP-7"]);
});

test("says why a link cannot be made, and replaces none", async () => {
  const rig = createRig();
  await rig.run(`issue link ${LINEAR}`);
  for (const [args, message] of [
    ["acme/SHOP-4K APP-42", "<url> cannot be"],
    ["acme/SHOP-4K https://github.com/other/shop/issues/1", "No integration of acme"],
    ["acme/SHOP-4K https://github.com/acme/gone/issues/1", "Issue not found"],
    ["acme/SHOP-3Z https://linear.app/acme/issue/APP-4", "cannot be filled in"],
    ["acme/SHOP-4K https://linear.app/acme/issue/APP-421", "only one link"],
  ]) {
    expect((await rig.run(`issue link ${args} --json`)).error.message).toContain(message);
  }
  expect(keys(rig)).toEqual(["APP-42"]);
});
