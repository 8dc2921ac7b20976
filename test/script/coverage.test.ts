import { expect, test } from "bun:test";
import { coverageOf, formatCoverage } from "../../script/compat/coverage.ts";
import { app } from "../../src/app.ts";

const theirs = ["issue view", "issue dance", "init", "alert issues", "token list"].map((name) => ({
  path: `sentry ${name}`,
  flags: name === "issue view" ? [{ name: "web" }, { name: "json" }, { name: "loud" }] : [],
}));

test("a command counts by its name or an alias, never as an argument or a group", async () => {
  expect(await coverageOf(app, theirs)).toEqual({
    answered: ["init", "issue view"],
    missing: ["alert issues", "issue dance", "token list"],
    missingFlags: [["issue view", ["--loud"]]],
  });
});

test("a missing command without advice fails the list", async () => {
  const coverage = await coverageOf(app, theirs);
  const advice = { alert: "The browser", token: "The settings", "issue d": "Not a whole word" };
  expect(() => formatCoverage(coverage, advice)).toThrow(/in place of: issue dance$/);
  expect(formatCoverage(coverage, { ...advice, issue: "Nothing" })).toContain(
    "- `token list` → The settings",
  );
});
