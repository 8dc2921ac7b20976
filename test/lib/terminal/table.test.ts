import { expect, test } from "bun:test";
import fc from "fast-check";
import { formatDetails, formatSection, formatTable } from "../../../src/lib/terminal/table.ts";
import { oneLine } from "../../../src/lib/terminal/text.ts";
import { awkwardText, viewOf, widest } from "../../support/text.ts";

const anyTable = fc.array(
  fc.record(
    {
      title: awkwardText,
      cells: fc.array(awkwardText, { minLength: 2, maxLength: 2 }),
      shrinkTo: fc.integer({ min: 1, max: 40 }),
      drop: fc.integer({ min: 1, max: 3 }),
      align: fc.constant("right"),
    },
    { requiredKeys: ["title", "cells"] },
  ),
  { minLength: 1, maxLength: 6 },
);

function draw(columns, view) {
  const styled = columns.map((column) => ({ ...column, cell: (row) => view.style.red(column.cells[row]) }));
  return formatTable([0, 1], styled, view);
}

test("a table never exceeds the width", () => {
  fc.assert(
    fc.property(anyTable, fc.integer({ min: 1, max: 160 }), fc.boolean(), (columns, width, styled) => {
      const table = draw(columns, viewOf(width, styled));
      expect(table.split("\n")).toHaveLength(3);
      expect(widest(table)).toBeLessThanOrEqual(width);
    }),
  );
});

test("in a pipe a table keeps every value", () => {
  fc.assert(
    fc.property(anyTable, (columns) => {
      const table = draw(columns, viewOf(Number.POSITIVE_INFINITY));
      for (const cell of columns.flatMap(({ cells }) => cells)) expect(table).toContain(oneLine(cell));
    }),
  );
});

const columns = [
  { title: "ID", cells: ["SHOP-4K-LONG", "WEB-1"] },
  { title: "TITLE", cells: ["商品が見つかりません", "two\nlines"], shrinkTo: 12 },
  { title: "N", cells: ["7", "1200"], align: "right", drop: 1 },
];

test.each([
  [80, ["SHOP-4K-LONG  商品が見つかりません     7", "WEB-1         two lines             1200"]],
  [32, ["SHOP-4K-LONG  商品が見つ…      7", "WEB-1         two lines     1200"]],
  [31, ["SHOP-4K-LONG  商品が見つかりま…", "WEB-1         two lines"]],
  [22, ["SHOP-4K-LONG  商品が…", "WEB-1         two lin…"]],
  [14, ["SHOP-…  商品…", "WEB-1   two l…"]],
])("at %d columns a table gives up what matters least", (width, rows) => {
  expect(draw(columns, viewOf(width)).split("\n").slice(1)).toEqual(rows);
});

test("details never exceed the width", () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(awkwardText, awkwardText), { maxLength: 3 }),
      fc.integer({ min: 12, max: 100 }),
      (details, width) => {
        expect(widest(formatDetails(details, viewOf(width)))).toBeLessThanOrEqual(width);
      },
    ),
  );
});

test("details and sections without a value are left out", () => {
  const view = viewOf(20);
  const details = (inner) =>
    formatDetails(
      [
        ["Owner", null],
        ["Note", "one two three four"],
      ],
      inner,
    );
  expect(formatSection("About", details, view)).toBe("About\n  Note  one two\n        three four");
  expect(formatSection("About", () => "", view)).toBe("");
});
