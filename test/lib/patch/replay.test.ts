import { expect, test } from "bun:test";
import { failuresOf, judgeDrift, judgeFile } from "../../../script/replay/judge.ts";

// Name, what was written, what the commit has, what was there, the checkout's newline.
test.each([
  ["a new file with CRLF in an LF checkout", "a\r\n", "a\n", null, "\n"],
  ["a new file with LF where git converts", "a\n", "a\r\n", null, "\r\n"],
  ["a new file with no final newline", "a", "a\n", null, "\n"],
  ["an LF among CRLF", "a\r\nb\n", "a\r\nb\r\n", "a\r\n", "\n"],
  ["a final newline that was not there", "b\n", "b", "a", "\n"],
  ["other lines", "c\n", "b\r\n", "a\n", "\n"],
  ["no file", null, "b\n", "a\n", "\n"],
])("%s is wrong", (_, ...contents) => {
  expect(judgeFile(...contents)).toBe("wrong");
});

test("endings that a commit chose, and a patch cannot say, are excused", () => {
  expect(judgeFile("a\n", "a\r\n", null, "\n")).toBe("endings unknown");
  expect(judgeFile("b\n", "b", "a\n", "\n")).toBe("endings unknown");
});

test("a block that is written twice is doubled, even where git does the same", () => {
  const block = "assertThatTheCartHasItems();\n";
  const versions = { base: "a\n", fixed: `a\n${block}`, ours: `a\n  ${block}` };
  const twice = versions.ours + block;
  expect(judgeDrift(twice, twice, versions)).toBe("doubled");
  expect(judgeDrift(null, twice, versions)).toBe("git doubles");
  expect(judgeDrift(null, versions.ours, versions)).toBe("we refuse");
});

test.each([
  [{ refused: 100 }, {}, "files were refused"],
  [{ wrong: 1 }, {}, "came out wrong"],
  [{ files: 0, refused: 0 }, {}, "no change"],
  [{}, { agree: 0, "we refuse": 98 }, "under 98%"],
  [{}, { differ: 1 }, "under 98%"],
  [{}, { agree: 0, "we refuse": 0 }, "no clean merge"],
  [{}, { doubled: 1 }, "doubled"],
  [{}, { missed: 1 }, "taken for removed"],
])("a replay fails with %j and %j", (inCommits, inDrift, failure) => {
  const [commits, drift] = [
    { way: "sentry", files: 100, refused: 1 },
    { base: true, agree: 98, "we refuse": 2 },
  ];
  expect(failuresOf([commits], [drift])).toEqual([]);
  expect(failuresOf([{ ...commits, ...inCommits }], [{ ...drift, ...inDrift }])).toEqual([
    expect.stringContaining(failure),
  ]);
});
