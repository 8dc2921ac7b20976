import { expect, test } from "bun:test";
import { parseProperties } from "../../../src/frontends/sentry-cli/lib/properties.ts";

const read = (text: string) => Object.fromEntries(parseProperties(text, "sentry.properties"));

test.each([
  ["defaults.url=https\\://a.example/", { "defaults.url": "https://a.example/" }],
  ["a : 1 \r\nb 2\rc\n# d=4\\\n! e=5\nf=#6", { a: "1", b: "2", c: "", f: "#6" }],
  ["a=one\\\n   two\nb=C\\:\\\\\nc=\\u00e9", { a: "onetwo", b: "C:\\", c: "é" }],
  ['a=old\n\ufeffA="new"', { a: "new" }],
  ["proxy.host=p\ndsn=d", { "proxy.host": "p", dsn: "d" }],
])("reads %j", (text, expected) => {
  expect(read(text)).toEqual(expected);
});

test.each(["[defaults]", "url=https://a.example", "export SENTRY_URL=https://a.example", "a\0=\0"])(
  "refuses %j by its line, which it does not quote",
  (text) => {
    expect(() => read(`auth.token=secret\n${text}`)).toThrow(/^Line 2 of sentry.properties [^/]*$/);
  },
);
