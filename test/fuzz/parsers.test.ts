import { expect, test } from "bun:test";
import fc from "fast-check";
import { accepts, PARSERS, piecesOf } from "./parsers.ts";

test.each(Object.entries(PARSERS))("%s is read or refused, however it is damaged", (_, parser) => {
  expect(accepts(parser, parser.valid)).toBe(true);
  const noise = fc.string({ unit: fc.constantFrom(...piecesOf(parser)), maxLength: 12 });
  const edit = fc.tuple(fc.nat(parser.valid.length), fc.nat(8), noise);
  const damaged = fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut),
        parser.valid,
      ),
    );
  fc.assert(
    fc.property(fc.oneof(noise, damaged), (text) => void accepts(parser, text)),
    { numRuns: 2000 },
  );
});
