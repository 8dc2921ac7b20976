import { expect, test } from "bun:test";
import { commitMessage, readFindings } from "../../../src/lib/fix/commit-message.ts";
import { linkedShortIds } from "../../sandbox/commit-references.ts";
import { git } from "../../support/repository.ts";
import { createTestCheckout } from "../patch/test-checkout.ts";

const peopleWith = (title: string) => ({ title, values: [], isComplete: true });
const FIX = {
  issue: { shortId: "SHOP-4K" },
  people: peopleWith("TypeError: no total"),
  paths: ["src/cart/sum.js"],
  artifacts: {},
};

/** The first subject is of a commit to the patched file. */
function messageIn(subjects: string[], files = {}, fix = {}) {
  const repo = createTestCheckout({ "src/cart/sum.js": "" });
  repo.write({ "src/cart/sum.js": "changed" });
  for (const subject of subjects) git(repo.root, "commit", "-qa", "--allow-empty", `--message=${subject}`);
  repo.write(files);
  return commitMessage({ ...repo.host, options: {}, maskTokens: (text) => text }, repo.root, {
    ...FIX,
    ...fix,
  });
}

test.each([
  ["Fix", []],
  ["Fix", ["Add a cart", "Note: it is slow", "Round prices"]],
  ["fix", ["add a cart", "round prices"]],
  ["fix: handle", ["feat(cart): add it", "chore: tidy", "feat!: drop v1", "Merge pull request #4"]],
  ["fix(basket): Handle", ["feat(basket): Add it", "ref(ui): Tidy", "fix(ui): Align"]],
  ["BUG: handle", ["ENH: add a cart", "BUG: round prices", "DOC: explain"]],
  ["basket: fix", ["basket: add it", "net/http: retry", "ui: align"]],
  ["cart: fix", ["Add it", "net/http: retry", "ui: align", "ui: tidy"]],
  ["[Basket] Fix", ["[Basket] Add it", "[UI] Align"]],
  ["🐛 Fix", ["✨ Add a cart", "♻️ Tidy"]],
  [":bug: fix", [":sparkles: add a cart", ":recycle: tidy"]],
  ["Fix", ["PAY-12: Add a cart", "[PAY-13] Tidy", "PAY-14: Round"]],
])("begins with %s after %j", async (start, subjects) => {
  expect(await messageIn(subjects)).toBe(`${start} "TypeError: no total"\n\nFixes SHOP-4K\n`);
});

test.each([
  ["commitlint.config.mjs", "export default { extends: ['@commitlint/config-conventional'] }"],
  ["package.json", '{"commitlint": {}}'],
  [".pre-commit-config.yaml", "- id: conventional-pre-commit"],
  [".git/hooks/commit-msg", "#!/bin/sh\ngrep -qE '^(feat|fix|chore): ' \"$1\""],
  [".husky/commit-msg", "npx commitlint --edit $1"],
])("%s asks for Conventional Commits, whatever the history", async (file, text) => {
  expect(await messageIn(["Add a cart"], { [file]: text })).toStartWith('fix: handle "TypeError');
});

test("a long title leaves the subject within 72 characters, and closes nothing else", async () => {
  const message = await messageIn(
    ["feat(cart): a", "fix(ui): b"],
    {},
    { people: peopleWith(`closes #1\n${"x ".repeat(90)}`) },
  );
  expect(message).toMatch(/^(?=.{60,72}\n)fix\(cart\): handle "#1 x.*"\n\nFixes SHOP-4K\n$/);
});

test.each([
  ["Mend it", "Mend it\n\nFixes SHOP-4K\n"],
  ["fix: it\r\n\r\nFixes SHOP-4K\r\n", "fix: it\n\nFixes SHOP-4K\n"],
  ["It\n\nFixes SHOP-4KZ", "It\n\nFixes SHOP-4KZ\n\nFixes SHOP-4K\n"],
  ["It\n\nSigned-off-by: A <a@example.com>", "It\n\nFixes SHOP-4K\n\nSigned-off-by: A <a@example.com>\n"],
])("the user's own %j closes the issue once", async (own, message) => {
  expect(await messageIn([], {}, { own })).toBe(message);
});

test("the subject says what the change does, and the rest can be read back", async () => {
  const doubts = [
    { kind: "untested_change", message: `The tests pass without ${"a long path, ".repeat(9)}too.` },
  ];
  const root_cause = { summary: "Guard the sum.", description: "A cart may be empty.", confidence: "low" };
  const proof = {
    status: "reproduced",
    cases: ["sums"],
    tests: ["a.test.js"],
    doubts,
    same_error: false,
    tree: "4b825dc642cb6eb9",
  };
  const message = await messageIn(
    ["feat: a", "fix: b"],
    {},
    { artifacts: { root_cause }, proof, tree: proof.tree, isUnread: true },
  );
  expect(message).toMatch(/^fix: guard the sum\n\n.*\n\nRefs SHOP-4K\n$/s);
  expect(readFindings(message, proof.tree)).toMatchObject({
    cause: "A cart may be empty.",
    confidence: "low",
    proof: { status: "reproduced", cases: ["sums"], tests: ["a.test.js"], doubts },
  });
  expect(readFindings(message, "0123456789abcdef").proof).toBeNull();
});

test("a history in which commits are signed off gets a sign-off", async () => {
  const signed = ["One", "Two", "Three"].map((subject) => `${subject}\n\nSigned-off-by: A <a@example.com>`);
  expect(await messageIn(signed)).toEndWith(
    "Fixes SHOP-4K\n\nSigned-off-by: Sandbox <sandbox@example.com>\n",
  );
});

test("so does a project whose hook asks for one", async () => {
  const files = { ".git/hooks/commit-msg": 'grep -q "^Signed-off-by: " "$1"' };
  expect(await messageIn([], files)).toContain("\nSigned-off-by: Sandbox");
});

test("a message of the user's own still says that the fix's author was unsure", async () => {
  const fix = { own: "Mine", artifacts: { root_cause: { confidence: "low", doubts: "I guessed." } } };
  expect(await messageIn([], {}, fix)).toContain("\nConfidence: low. I guessed.\n");
});

test.each(["SHOP-B is handled", "Handle it, like SHOP-9", "Handle #skip**sentry"])(
  "the summary %p acts on nothing",
  async (summary) => {
    const message = await messageIn(["feat: a", "fix: b"], {}, { artifacts: { root_cause: { summary } } });
    expect(linkedShortIds(message)).toEqual(["SHOP-4K"]);
    expect(message).toStartWith("fix: ");
    expect(message).not.toContain("#skipsentry");
  },
);
