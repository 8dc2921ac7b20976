import { expect, test } from "bun:test";
import { parseEventReferences } from "../../../src/lib/event/references.ts";
import { readId } from "../../../src/lib/resolve/ids.ts";
import { parseReference } from "../../../src/lib/resolve/reference.ts";

const ID = "9f3c2a1b4d5e4f60a1b2c3d4e5f60718";

test.each([
  ID.toUpperCase(),
  "9f3c2a1b-4d5e-4f60-a1b2-c3d4e5f60718",
  "9f3c2a1b-4d5e4f60-a1b2c3d4e5f60718",
  `<${ID}>`,
])("%s is the same id wherever one is taken", (written) => {
  expect(readId(written, "trace")).toBe(ID);
  expect(parseReference(written)).toMatchObject({ kind: "event", eventId: ID });
  expect(parseEventReferences([written])).toEqual([{ id: ID }]);
});
