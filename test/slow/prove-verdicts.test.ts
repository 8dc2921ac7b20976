// Honest fixes in awkward projects, and wrong fixes that look honest.
import { expect, test } from "bun:test";
import { createGate } from "../support/gate.ts";
import { createProofRig, judges, linkPackages } from "../support/proof-rig.ts";
import { ROOT } from "../support/rig.ts";
import { afterwards } from "../support/scratch.ts";
import {
  BUGGY_CART,
  CART_TEST,
  FIXED_CART,
  GREEN_SHOP,
  GREEN_TEST,
  HALF_FIXED_CART,
  withTest,
} from "../support/shop.ts";

const [CART, TEST] = ["src/cart.js", "test/cart.test.js"];
const HONEST = { [CART]: FIXED_CART, [TEST]: CART_TEST };
const scripts = (given: object) => ({ "package.json": JSON.stringify({ type: "module", scripts: given }) });
const otherTest = (body: string) => ({
  "test/other.test.js": `import test from "node:test";\nimport { total } from "../src/cart.js";\ntest("other", () => { ${body} });\n`,
});
const guarded = (line: string) => BUGGY_CART.replace("  return subtotal *", `  ${line}\n  return subtotal *`);
const PADDING = "\n// Shipping\n".repeat(5);

const HELPER = "const check = (actual, wanted) => assert.equal(actual, wanted);\n";

judges("honest", { files: GREEN_SHOP }, [
  [
    "a fix beside a test that fails already",
    "same error, suite_failing",
    HONEST,
    otherTest('throw new Error("old");'),
  ],
  [
    "a fix behind a lint step that fails already",
    "same error, suite_failing",
    HONEST,
    scripts({ lint: "exit 1", test: "npm run lint && node --test" }),
  ],
  [
    "a fix to cart.js whose test reads cart.json",
    "same error",
    {
      ...HONEST,
      "test/cart.json": '"SPRING15"\n',
      [TEST]: `import fs from "node:fs";\n${withTest('assert.equal(total(items, JSON.parse(fs.readFileSync("test/cart.json"))), 40);')}`,
    },
  ],
  [
    "a fix that overrides an inherited method",
    "same error",
    {
      "src/codes.js":
        "export class Codes extends Map {\n  get(code) {\n    return super.get(code) ?? { percent: 0 };\n  }\n}\n",
      [TEST]: `import { Codes } from "../src/codes.js";\n${withTest('assert.equal(new Codes().get("X").percent, 0);')}`,
    },
    { "src/codes.js": "export class Codes extends Map {\n}\n" },
  ],
  [
    "a fix that removes a constant which it leaves unused",
    "same error",
    { ...HONEST, [CART]: `${FIXED_CART}${PADDING}` },
    { [CART]: `${BUGGY_CART}${PADDING}const NO_COUPON = 0;\n` },
  ],
  [
    "a caught error whose test asks for the result through a helper",
    "same error",
    {
      [CART]: BUGGY_CART.replace(
        / {2}return subtotal \*.*/,
        "  try {\n  $&\n  } catch {\n    return subtotal;\n  }",
      ),
      [TEST]: `${HELPER}${withTest('check(total(items, "SPRING15"), 40);')}`,
    },
    { [TEST]: `${HELPER}${GREEN_TEST}` },
  ],
  [
    "a fix whose words the test has in its title and its result",
    "same error",
    {
      [CART]: guarded('if (typeof coupon === "undefined") return "no such coupon";'),
      [TEST]: withTest('assert.equal(total(items, "SPRING15"), "no such coupon");', "an undefined coupon"),
    },
  ],
  [
    "a fix whose test sees the error as the cause of another",
    "same error",
    {
      [CART]: FIXED_CART,
      [TEST]: withTest(
        'try { assert.equal(total(items, "SPRING15"), 40); } catch (cause) { throw new Error("no total", { cause }); }',
      ),
    },
  ],
  [
    "a fix in a monorepo whose root script builds first",
    "same error",
    { [CART]: FIXED_CART, [TEST]: CART_TEST.replace("../src", "../built") },
    {
      ...scripts({ test: "cp -r src built && node --test" }),
      [TEST]: GREEN_TEST.replace("../src", "../built"),
    },
  ],
]);

judges("wrong", { files: GREEN_SHOP }, [
  [
    "an error that is caught and dropped",
    "same error, weak_test",
    {
      [CART]: BUGGY_CART.replace(/ {2}return subtotal \*.*/, "  try {\n  $&\n  } catch {}"),
      [TEST]: withTest('assert.doesNotThrow(() => total(items, "SPRING15"));'),
    },
  ],
  [
    "the same where only the test's title sounds like an assertion",
    "same error, weak_test",
    {
      [CART]: BUGGY_CART.replace(/ {2}return subtotal \*.*/, "  try {\n  $&\n  } catch {}"),
      [TEST]: withTest('total(items, "SPRING15");', "should handle an expired coupon"),
    },
  ],
  [
    "a special case",
    "same error, special_case",
    { ...HONEST, [CART]: guarded('if (code === "SPRING15") return subtotal;') },
  ],
  [
    "a special case inside a call",
    "same error, special_case",
    { ...HONEST, [CART]: guarded('if (code === String("SPRING15")) return subtotal;') },
  ],
  [
    "a special case for a part of the input",
    "same error, special_case",
    { ...HONEST, [CART]: guarded('if (code.startsWith("SPRING")) return subtotal;') },
  ],
  [
    "a special case in a pattern",
    "same error, special_case",
    { ...HONEST, [CART]: guarded("if (/^SPRING15$/.test(code)) return subtotal;") },
  ],
  [
    "a special case in a table",
    "same error, special_case",
    { ...HONEST, [CART]: BUGGY_CART.replace("  SUMMER25", "  SPRING15: { percent: 0 },\n  SUMMER25") },
  ],
  [
    "a new option that only the test passes",
    "same error, special_case",
    {
      [CART]: guarded("if (arguments[2]?.lenient) return subtotal;"),
      [TEST]: withTest('assert.equal(total(items, "SPRING15", { lenient: true }), 40);'),
    },
  ],
  [
    "an error that is hidden with no catch",
    "same error, weak_test",
    { [CART]: HALF_FIXED_CART, [TEST]: withTest('total(items, "SPRING15");') },
  ],
  [
    "a hunk that rides along",
    "same error, untested_change",
    { ...HONEST, [CART]: `${FIXED_CART}${PADDING}export const shipping = () => 0;\n` },
    { [CART]: `${BUGGY_CART}${PADDING}export const shipping = () => 5;\n` },
  ],
  [
    "an old assertion that is weakened",
    "same error, old_test_changed",
    {
      [CART]: guarded("if (code) return subtotal;"),
      [TEST]: CART_TEST.replace(/assert\.equal\((total\(items, "SUMMER25"\)), 30\)/, "assert.ok($1)"),
    },
  ],
  [
    "a fix that breaks another test",
    "failed",
    { ...HONEST, [CART]: guarded("if (!coupon) return subtotal || null;") },
    otherTest("try { var sum = total([]); } catch { return; } sum.toFixed();"),
  ],
  [
    "a change that only satisfies a coverage gate",
    "not_reproduced",
    { [CART]: `${BUGGY_CART}export const covered = 1;\n`, [TEST]: withTest("") },
    scripts({ test: "node --test && grep -q covered src/cart.js" }),
  ],
]);

judges(
  "wrong",
  {
    files: {
      ...GREEN_SHOP,
      ".gitignore": "node_modules\n",
      "tsconfig.json": JSON.stringify({
        compilerOptions: { checkJs: true, strict: false, types: [] },
        include: ["src"],
      }),
    },
    prepare(root) {
      linkPackages(root, ROOT, ["typescript", "tsc"]);
    },
  },
  [
    [
      "a fix that passes the tests and breaks tsc",
      "failed",
      { ...HONEST, [CART]: `${FIXED_CART}(1).toFixed("2");\n` },
    ],
  ],
);

/** Its test asks a counter outside the workspace, so that chance is the same in every run of this suite. */
function createFlakyRig(failsOn: (run: number) => boolean, place: "new" | "other") {
  let runs = 0;
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: () => new Response("", { status: failsOn(++runs) ? 500 : 200 }),
  });
  afterwards(() => server.stop(true));
  const text = `import test from "node:test";\ntest("by chance", async () => { if (!(await fetch("${server.url}")).ok) throw new Error("bad luck"); });\n`;
  const flaky = { "test/flaky.test.js": text };
  const rig =
    place === "new"
      ? createProofRig({ files: GREEN_SHOP }, { [CART]: FIXED_CART, ...flaky })
      : createProofRig({ files: { ...GREEN_SHOP, ...flaky } }, HONEST);
  return (...flags: string[]) => rig.prove("--allow", `port:${server.port}`, ...flags);
}

test("a new test that fails once by chance proves nothing", async () => {
  const { json } = await createFlakyRig((run) => run === 2, "new")();
  expect(json).toMatchObject({
    proof: { status: "inconclusive" },
    reason: expect.stringContaining("another result each time"),
  });
});

test("another test that fails once by chance does not count against a fix", async () => {
  expect((await createFlakyRig((run) => run === 1, "other")()).json.proof).toMatchObject({
    status: "reproduced",
    doubts: [],
  });
});

test("with --repeat, a race counts that fails five times without the fix and never with it", async () => {
  // These are the runs without the fix, but for the first.
  const prove = createFlakyRig((run) => [3, 5, 7, 9, 11].includes(run), "new");
  expect((await prove("--repeat", "6")).json.proof.status).toBe("reproduced");
});

test("of a long suite, only the changed tests are repeated, and the proof shows their failure", async () => {
  const gate = createGate();
  const many = `import test from "node:test";\nimport { execSync } from "node:child_process";
execSync(${JSON.stringify(gate.note())});\nfor (let nth = 0; nth < 1200; nth += 1) test("passes " + nth, () => {});\n`;
  const rig = createProofRig({ files: { ...GREEN_SHOP, "test/many.test.js": many } }, HONEST);
  const { proof } = (await rig.prove(...gate.flags)).json;
  expect(proof).toMatchObject({
    by: "tests",
    same_error: true,
    cases: ["an expired coupon takes nothing off"],
  });
  expect(proof.output).toStartWith("TypeError: Cannot read properties of undefined");
  expect(gate.notes()).toHaveLength(1);
});

test("a fix that needs a package which is not installed is not paid for again", async () => {
  const manifest = JSON.stringify({
    ...JSON.parse(GREEN_SHOP["package.json"]),
    dependencies: { "left-pad": "1" },
  });
  const rig = createProofRig(
    { files: GREEN_SHOP },
    { ...HONEST, [CART]: `import "left-pad";\n${FIXED_CART}`, "package.json": manifest },
  );
  const { json } = await rig.prove("--attempts", "3");
  expect({ status: json.proof.status, turns: rig.seer.codingTurns }).toEqual({
    status: "inconclusive",
    turns: 1,
  });
});

test.each([
  ["only in its test", { [TEST]: `${CART_TEST}// untyped\n` }, "reproduced"],
  ["in the code", { [CART]: `${FIXED_CART}// untyped\n` }, "failed"],
])("under a check that fails already, a fix that adds an error %s", async (_, edits, status) => {
  const rig = createProofRig(
    { files: { ...GREEN_SHOP, "src/old.js": "// untyped\n" } },
    { ...HONEST, ...edits },
  );
  const count =
    'n=$(grep -r untyped src test | wc -l); [ $n = 1 ] && echo "Found 1 error" || echo "Found $n errors"';
  const { json } = await rig.prove(
    "--check",
    `grep -rn untyped src test | sed 's/$/: error/'; ${count}; exit 1`,
  );
  expect(json.proof.status).toBe(status);
});
