// A small repository with the bug behind the sandbox's SHOP-4K, and a test that fails because of it.
import { initRepository } from "./repository.ts";
import type { Files } from "./scratch.ts";
import { seerPatch } from "./seer-diff.ts";

export const BUGGY_CART = `const COUPONS = {
  WELCOME10: { percent: 10 },
  SUMMER25: { percent: 25 },
};

export function total(items, code) {
  const subtotal = items.reduce((sum, item) => sum + item.price * item.quantity, 0);
  const coupon = COUPONS[code];
  return subtotal * (1 - coupon.percent / 100);
}
`;

/** Stops the crash, but makes the total NaN. */
export const HALF_FIXED_CART = BUGGY_CART.replace("coupon.percent", "coupon?.percent");

export const FIXED_CART = BUGGY_CART.replace(
  "  return subtotal *",
  "  if (!coupon) return subtotal;\n  return subtotal *",
);

/** Changes nothing but a comment. */
export const IDLE_CART = `${BUGGY_CART}// handled\n`;

export const CART_WITH_HELPER = `${FIXED_CART}export function isKnown(code) {\n  return code in COUPONS;\n}\n`;

export const GREEN_TEST = `import assert from "node:assert/strict";
import { test } from "node:test";
import { total } from "../src/cart.js";

const items = [{ price: 20, quantity: 2 }];

test("a coupon takes its percentage off", () => {
  assert.equal(total(items, "SUMMER25"), 30);
});
`;

/** The suite with one more test. */
export const withTest = (body: string, name = "an expired coupon takes nothing off") =>
  `${GREEN_TEST}\ntest("${name}", () => {\n  ${body}\n});\n`;

export const CART_TEST = withTest('assert.equal(total(items, "SPRING15"), 40);');

export const SHOP_FILES = {
  "package.json": `${JSON.stringify({ name: "shop", private: true, type: "module", scripts: { test: "node --test --test-reporter=spec" } }, null, 2)}\n`,
  "src/cart.js": BUGGY_CART,
  "test/cart.test.js": CART_TEST,
};

/** As a real project is: the bug has passed the suite. */
export const GREEN_SHOP = { ...SHOP_FILES, "test/cart.test.js": GREEN_TEST };

/** What Seer proposes for that project, where it is to be proved. */
export const PROVED_FIX = [
  seerPatch("acme/shop", "src/cart.js", BUGGY_CART, FIXED_CART),
  seerPatch("acme/shop", "test/cart.test.js", GREEN_TEST, CART_TEST),
];

export function createShopRepository(folder: string, files: Files = {}): void {
  initRepository(folder, { ...SHOP_FILES, ...files });
}
