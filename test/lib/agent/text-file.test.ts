import { expect, test } from "bun:test";
import fc from "fast-check";
import { applyEdits, toBytes, toText } from "../../../src/lib/agent/text-file.ts";

const file = fc.record({
  endings: fc.array(fc.constantFrom("\n", "\r\n"), { minLength: 1, maxLength: 12 }),
  encoding: fc.constantFrom("utf8", "bom", "latin1"),
  tail: fc.constantFrom("", "no newline é"),
  changed: fc.nat(),
});

test("an edit changes the bytes of its own words and no others", () => {
  fc.assert(
    fc.property(file, ({ endings, encoding, tail, changed }) => {
      const text = endings.map((ending, index) => `café <${index}> ${ending}`).join("") + tail;
      const encode = (each) =>
        Buffer.from(encoding === "bom" ? `\ufeff${each}` : each, encoding === "latin1" ? "latin1" : "utf8");
      const edit = { oldText: `café <${changed % endings.length}>`, newText: "thé $&" };
      const after = toBytes(applyEdits(toText(encode(text)), [edit]), encode(text));
      expect(after).toEqual(encode(text.replace(edit.oldText, () => edit.newText)));
    }),
  );
});

test("any text that is written reads back the same", () => {
  const lines = (unit) => fc.string({ unit: fc.constantFrom("a", "b", "é", "\n", unit) });
  fc.assert(
    fc.property(lines("\r\n"), lines("\n"), (before, text) => {
      expect(toText(toBytes(text, Buffer.from(before)))).toBe(text);
    }),
  );
});

test("new lines end like their neighbour", () => {
  const before = Buffer.from("a\r\nb\n");
  expect(toBytes("0\na\n1\nb\n2\n", before).toString()).toBe("0\r\na\r\n1\r\nb\n2\n");
});

test("a Latin-1 file refuses a character that it cannot hold", () => {
  expect(() => toBytes("5 €\n", Buffer.from("é\n", "latin1"))).toThrow('cannot hold "€"');
});

test.each([
  [["four"], "is not in the file"],
  [[""], "is not in the file"],
  [["t"], "more than once"],
  [["one two", "two three"], "overlap"],
])("the edits of %j are refused", (olds, reason) => {
  expect(() =>
    applyEdits(
      "one two three",
      olds.map((oldText) => ({ oldText, newText: "x" })),
    ),
  ).toThrow(reason);
});
