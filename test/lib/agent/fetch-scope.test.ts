import { expect, test } from "bun:test";
import { withFetch } from "../../../src/lib/agent/fetch-scope.ts";

test("overlapping scopes each get their own requests, and the process gets its fetch back", async () => {
  const original = globalThis.fetch;
  const text = async () => (await fetch("data:,nobody")).text();
  const [early, late] = [Promise.withResolvers(), Promise.withResolvers()];
  const scoped = (name: string, { promise }) =>
    withFetch(
      async () => new Response(name),
      () => promise.then(text),
    );
  const [first, second] = [scoped("first", early), scoped("second", late)];
  early.resolve();
  expect([await first, await text()]).toEqual(["first", "nobody"]);
  late.resolve();
  expect(await second).toBe("second");
  expect(globalThis.fetch).toBe(original);
});
