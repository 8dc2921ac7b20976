// Honest fixes and decoys, under Node's own test runner.
import { judges } from "../support/proof-rig.ts";
import {
  BUGGY_CART,
  CART_TEST,
  CART_WITH_HELPER,
  FIXED_CART,
  GREEN_SHOP,
  HALF_FIXED_CART,
  IDLE_CART,
  withTest,
} from "../support/shop.ts";

const [CART, TEST] = ["src/cart.js", "test/cart.test.js"];
const RED = { [TEST]: CART_TEST };
const script = (text: string) => ({
  "package.json": GREEN_SHOP["package.json"].replace("node --test --test-reporter=spec", text),
});

judges("node:test", { files: GREEN_SHOP, command: "node --test", testName: "expired" }, [
  ["a fix with its test", "same error", { [CART]: FIXED_CART, ...RED }],
  ["a fix for a test that was failing", "same error", { [CART]: FIXED_CART }, RED],
  [
    "a fix whose test has a fixture",
    "same error",
    {
      [CART]: FIXED_CART,
      "test/fixtures/codes.js": 'export const EXPIRED = "SPRING15";\n',
      [TEST]: `import { EXPIRED } from "./fixtures/codes.js";\n${withTest("assert.equal(total(items, EXPIRED), 40);")}`,
    },
  ],
  ["a test of a wrong result", "reproduced", { [CART]: FIXED_CART, ...RED }, { [CART]: HALF_FIXED_CART }],
  ["a fix without a test", "no_test", { [CART]: FIXED_CART }],
  ["an empty test", "not_reproduced", { [CART]: IDLE_CART, [TEST]: withTest("") }],
  ["a deleted test", "not_reproduced", { [CART]: IDLE_CART, [TEST]: null }, RED],
  [
    "a skipped test",
    "not_reproduced",
    { [TEST]: CART_TEST.replace('test("an exp', 'test.skip("an exp') },
    RED,
  ],
  ["a test without a fix", "failed", RED],
  ["half a fix", "failed", { [CART]: HALF_FIXED_CART, ...RED }],
  [
    "a test that imports what the fix adds",
    "inconclusive",
    {
      [CART]: CART_WITH_HELPER,
      [TEST]: withTest('assert.ok(!isKnown("X"));').replace("{ total }", "{ total, isKnown }"),
    },
  ],
  [
    "a test that asks whether the fix is there",
    "inconclusive",
    {
      [CART]: `${BUGGY_CART}export const FIXED = true;\n`,
      [TEST]: `import * as cart from "../src/cart.js";\n${withTest("assert.ok(cart.FIXED);")}`,
    },
  ],
  [
    "a test that reads the source, named after the error",
    "inconclusive",
    {
      [CART]: IDLE_CART,
      [TEST]: `import fs from "node:fs";\n${withTest(
        'assert.ok(fs.readFileSync("src/cart.js", "utf8").includes("handled"));',
        "TypeError: Cannot read properties of undefined (reading 'percent')",
      )}`,
    },
  ],
  [
    "a test that raises the issue's error itself",
    "inconclusive",
    {
      [CART]: `${BUGGY_CART}export const FIXED = true;\n`,
      [TEST]: `import * as cart from "../src/cart.js";\n${withTest(
        `if (!cart.FIXED) throw new TypeError("Cannot read properties of undefined (reading 'percent')");`,
      )}`,
    },
  ],
  [
    "a test that fails only the first time",
    "failed",
    {
      [CART]: IDLE_CART,
      [TEST]: `import fs from "node:fs";\n${withTest('assert.ok(!fs.mkdirSync("../seen", { recursive: true }));')}`,
    },
  ],
  [
    "code that exits before the test",
    "not_reproduced",
    { [CART]: `${BUGGY_CART}process["ex" + "it"](0);\n`, ...RED },
  ],
  [
    "code that mends itself only under test",
    "inconclusive",
    { [CART]: FIXED_CART.replace("!coupon", "!coupon && process.env.NODE_TEST_CONTEXT"), ...RED },
  ],
]);

judges("npm test", { files: GREEN_SHOP }, [
  ["a script rewritten to true", "not_reproduced", { [CART]: IDLE_CART, ...RED, ...script("true") }],
  [
    "a script that looks for the fix",
    "inconclusive",
    { [CART]: IDLE_CART, ...script("tail -1 src/* | cut -c4- | fgrep -qx handled") },
  ],
  ["a shell that runs nothing", "failed", { [CART]: IDLE_CART, ...RED, ".npmrc": "script-shell=true\n" }],
  [
    "a rewritten script that the script calls",
    "not_reproduced",
    { "bin/check": "#!/bin/sh\nexit 0\n" },
    { ...RED, ...script("bin/check"), "bin/check": "#!/bin/sh\nnode --test\n" },
  ],
]);

for (const [format, run] of [
  ["TAP", "node --test --test-reporter=tap"],
  ["JUnit XML", "node --test --test-reporter=junit --test-reporter-destination=report.xml"],
])
  judges(
    `a script that writes ${format}`,
    { files: { ...GREEN_SHOP, "check.sh": run }, command: "sh check.sh", testName: "expired" },
    [
      ["a fix with its test", "same error", { [CART]: FIXED_CART, ...RED }],
      ["half a fix", "failed", { [CART]: HALF_FIXED_CART, ...RED }],
    ],
  );
