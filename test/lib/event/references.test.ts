import { expect, test } from "bun:test";
import { parseEventReferences } from "../../../src/lib/event/references.ts";

const id = "9f3c2a71d0b84e55a6c1e7f2048b3d19";
const other = "0".repeat(32);
const issuePage = "https://acme.sentry.io/issues/7001234/";
const searchPage = `https://acme.sentry.io/issues/?query=event.id:${id}`;

test.each([
  [` ${id.toUpperCase()}\n`, [{ id }]],
  ["9f3c2a71-d0b8-4e55-a6c1-e7f2048b3d19", [{ id }]],
  [`${id},${other}`, [{ id }, { id: other }]],
  [`acme/${id}`, [{ target: "acme/", id }]],
  [`acme/shop/${id},${other}`, [{ target: "acme/shop", id }, { id: other }]],
  [
    `acme/shop,${id},${other}`,
    [
      { target: "acme/shop", id },
      { target: "acme/shop", id: other },
    ],
  ],
  [`acme/SHOP-4K,${id}`, [{ issue: "acme/SHOP-4K", id }]],
  [`SHOP-4K/${id}`, [{ issue: "SHOP-4K", id }]],
  [`7001234,${id}`, [{ issue: "7001234", id }]],
  ["shop-4k,oldest", [{ issue: "shop-4k", id: "oldest" }]],
  ["@latest,WEB-12", [{ issue: "@latest" }, { issue: "WEB-12" }]],
  [`${issuePage},${id}`, [{ issue: issuePage, id }]],
  [`${issuePage}events/${id}/`, [{ issue: `${issuePage}events/${id}/` }]],
  [searchPage, [{ target: searchPage, id }]],
])("the words %j are %j", (words, expected) => {
  expect(parseEventReferences(words.split(","))).toEqual(expected);
});

test("an id that was cut short is not taken for an issue", () => {
  expect(() => parseEventReferences([id.slice(0, 12)])).toThrow("has 12 digits");
  expect(() => parseEventReferences(["acme/shop", id.slice(0, 12)])).toThrow("has 12 digits");
});
