import { expect, test } from "bun:test";
import fc from "fast-check";
import { parseFields, pickFields } from "../../../src/lib/command/fields.ts";

const key = fc.constantFrom("a", "b", "c", "d");
const leaf = fc.constantFrom(0, 1, false, "", null, "text");
const { record } = fc.letrec((tie) => ({
  record: fc.dictionary(
    key,
    fc.oneof({ maxDepth: 3 }, leaf, tie("record"), fc.array(tie("record"), { maxLength: 2 })),
    { maxKeys: 4, noNullPrototype: true },
  ),
}));
const fields = fc.array(
  fc.array(key, { minLength: 1, maxLength: 3 }).map((keys) => keys.join(".")),
  { minLength: 1, maxLength: 4 },
);

/** Each leaf as "path=value", with array positions in brackets. */
function leaves(value, path = ""): string[] {
  if (typeof value !== "object" || value === null) return [`${path}=${JSON.stringify(value)}`];
  return Object.entries(value).flatMap(([name, each]) =>
    leaves(each, Array.isArray(value) ? `${path}[${name}]` : `${path}.${name}`),
  );
}

test("keeps exactly the values under the chosen paths, in their places", () => {
  fc.assert(
    fc.property(record, fields, (data, chosen) => {
      const isChosen = (line) =>
        chosen.some((field) =>
          new RegExp(`^\\.${field.replaceAll(".", "\\.")}[.=]`).test(line.replace(/\[\d\]/g, "")),
        );
      expect(leaves(pickFields(data, chosen)).sort()).toEqual(leaves(data).filter(isChosen).sort());
    }),
  );
});

test("ignores the order of the fields, and leaves its input alone", () => {
  fc.assert(
    fc.property(record, fields, (data, chosen) => {
      const before = structuredClone(data);
      expect(pickFields(data, chosen)).toEqual(pickFields(data, chosen.toReversed()));
      expect(data).toEqual(before);
    }),
  );
});

test("a literal dotted key wins over nesting", () => {
  expect(pickFields({ "span.op": "db", span: { op: "http" } }, ["span.op"])).toEqual({ "span.op": "db" });
});

test("inherited keys are not fields", () => {
  expect(pickFields([{ id: 1 }], ["constructor", "__proto__.toString"])).toEqual([{}]);
});

test("names are trimmed and de-duplicated, and an aggregate keeps its commas", () => {
  expect(parseFields([" id, ,title,id,", "count_if(a,equals,b),tags[n,number]"])).toEqual([
    "id",
    "title",
    "count_if(a,equals,b)",
    "tags[n,number]",
  ]);
});
