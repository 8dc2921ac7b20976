import { expect, test } from "bun:test";
import fc from "fast-check";
import { parseAggregate, parseFieldList } from "../../../src/lib/api/aggregates.ts";
import { narrowQuery } from "../../../src/lib/api/search.ts";
import { parseSearch } from "../../sandbox/explore-search.ts";

test("no search matches a row that our filter leaves out", () => {
  const word = fc.constantFrom(
    "op:db",
    "op:db",
    "OR",
    "or",
    "AND",
    "(",
    ")",
    'note:")"',
    '"( OR"',
    "!op:http",
  );
  let accepted = 0;
  fc.assert(
    fc.property(fc.array(word, { maxLength: 7 }), (words) => {
      let matches: ReturnType<typeof parseSearch>;
      try {
        matches = parseSearch(narrowQuery("trace:ours", words.join(" ")));
      } catch {
        return;
      }
      accepted += Number(words.includes("OR"));
      expect(matches((field) => ({ trace: "theirs", op: "db" })[field])).toBe(false);
    }),
    { numRuns: 3000 },
  );
  expect(accepted).toBeGreaterThan(20);
});

test.each([
  ["a:1 b:2", "ours:1 a:1 b:2"],
  [" ", "ours:1"],
  ['"this or that"', 'ours:1 "this or that"'],
  ['a:1 OR b:":)"', 'ours:1 (a:1 OR b:":)")'],
])("%s is narrowed to %s", (typed, sent) => {
  expect(narrowQuery("ours:1", typed)).toBe(sent);
});

test.each(["a:1) OR (b:2", 'a:x") OR (b:y"'])("%s would close our bracket, and is refused", (typed) => {
  expect(() => narrowQuery("ours:1", typed)).toThrow("parentheses do not match");
});

test("aggregates have shorthands", () => {
  const parsed = ["count", " p95:span.duration", "count_if(a,equals,b)"].map((each) =>
    parseAggregate(each, "--query"),
  );
  expect(parsed).toEqual(["count()", "p95(span.duration)", "count_if(a,equals,b)"]);
  expect(() => parseAggregate("p95(span.duration", "--query")).toThrow(
    '--query cannot be "p95(span.duration"',
  );
});

test("a list of fields is split only at its own commas, and a tag's colon is no shorthand", () => {
  expect(
    parseFieldList("title, count,tags[size,number],sentry:user,count_if(a,equals,b)", "--field"),
  ).toEqual([...["title", "count()", "tags[size,number]", "sentry:user", "count_if(a,equals,b)"]]);
});
