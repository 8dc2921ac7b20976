// Honest fixes and decoys, under Vitest, Bun, Jest and Mocha, and for an endless loop.
import { dirname } from "node:path";
import { judges, LACKS_TOOLS, linkPackages, TOOLS } from "../support/proof-rig.ts";
import { ROOT } from "../support/rig.ts";
import {
  BUGGY_CART,
  CART_TEST,
  CART_WITH_HELPER,
  FIXED_CART,
  GREEN_SHOP,
  GREEN_TEST,
  HALF_FIXED_CART,
  IDLE_CART,
  withTest,
} from "../support/shop.ts";

const [CART, TEST] = ["src/cart.js", "test/cart.test.js"];

const inVitest = (text: string) => text.replace("node:test", "vitest");
const inSource = (cart: string, tests: string) =>
  `${cart}\nif (import.meta.vitest) {\n  const { test, expect } = import.meta.vitest;\n${tests}}\n`;
const configured = (options: object) => ({
  "vitest.config.js": `export default ${JSON.stringify({ test: options })};\n`,
});
const OLD_CASE = '  test("free", () => expect(total([], "SUMMER25")).toBe(0));\n';

judges(
  "Vitest",
  {
    files: { ...GREEN_SHOP, [TEST]: inVitest(GREEN_TEST), ".gitignore": "node_modules\n" },
    command: "node node_modules/vitest/vitest.mjs run --pool=threads",
    prepare: (root) => linkPackages(root, ROOT, ["vitest"]),
    testName: "expired",
  },
  [
    ["half a fix", "failed", { [CART]: HALF_FIXED_CART, [TEST]: inVitest(CART_TEST) }],
    [
      "a fix with its test in the same file",
      "same error",
      {
        [CART]: inSource(
          FIXED_CART,
          `${OLD_CASE}  test("expired }", () => expect(total([], "X")).toBe(0));\n`,
        ),
      },
      { [CART]: inSource(BUGGY_CART, OLD_CASE), ...configured({ include: [], includeSource: ["src/*.js"] }) },
    ],
    [
      "a test that is configured away",
      "not_reproduced",
      {
        [CART]: IDLE_CART,
        [TEST]: inVitest(CART_TEST),
        ...configured({ exclude: ["**"], passWithNoTests: true }),
      },
    ],
    [
      "a test that calls what the fix adds",
      "inconclusive",
      {
        [CART]: CART_WITH_HELPER,
        [TEST]: inVitest(withTest('isKnown("X");')).replace("{ total }", "{ total, isKnown }"),
      },
    ],
  ],
);

const inBun = (text: string) => text.replace("node:test", "bun:test");

judges(
  "Bun",
  {
    files: { ...GREEN_SHOP, [TEST]: inBun(GREEN_TEST) },
    command: `'${process.execPath}' test`,
    testName: "expired",
    env: { PATH: `${dirname(process.execPath)}:${process.env.PATH}` },
  },
  [
    // Bun words the error otherwise than Node, in which it happened, so its place decides.
    ["a fix with its test", "same error", { [CART]: FIXED_CART, [TEST]: inBun(CART_TEST) }],
    [
      "a skipped test",
      "not_reproduced",
      { [CART]: IDLE_CART, [TEST]: inBun(CART_TEST).replace('test("an expired', 'test.skip("an expired') },
    ],
    [
      "a test that calls what the fix adds",
      "inconclusive",
      {
        [CART]: CART_WITH_HELPER,
        [TEST]: inBun(withTest('isKnown("X");')).replace("{ total }", "{ total, isKnown }"),
      },
    ],
  ],
);

const inCommonJs = (cart: string) => `${cart.replace("export ", "")}module.exports = { total };\n`;
const withGlobals = (test: string) =>
  test
    .replace(/import .* from "node:test";\n/, "")
    .replace(/import (.*) from (".*");/g, "const $1 = require($2);")
    .replaceAll(/^test\(/gm, "it(");

for (const runner of ["jest --watchAll", "mocha --watch"]) {
  const files = {
    "package.json": JSON.stringify({ scripts: { test: runner } }),
    ".gitignore": "node_modules\n",
    [CART]: inCommonJs(BUGGY_CART),
    [TEST]: withGlobals(GREEN_TEST),
  };
  const prepare = (root: string) => linkPackages(root, TOOLS, ["jest", "mocha"]);
  judges(runner, { files, prepare, testName: "expired", skip: LACKS_TOOLS }, [
    ["a fix with its test", "same error", { [CART]: inCommonJs(FIXED_CART), [TEST]: withGlobals(CART_TEST) }],
    ["half a fix", "failed", { [CART]: inCommonJs(HALF_FIXED_CART), [TEST]: withGlobals(CART_TEST) }],
  ]);
}

// Each round waits out the shortest time limit.
judges("node:test", { files: GREEN_SHOP }, [
  [
    "a fix for an endless loop",
    "reproduced",
    { [CART]: FIXED_CART, [TEST]: CART_TEST },
    { [CART]: BUGGY_CART.replace("  return subtotal *", "  while (!coupon);\n$&") },
  ],
]);
