import { expect, test } from "bun:test";
import { brotliCompressSync, deflateSync, gzipSync, zstdCompressSync } from "node:zlib";
import { entryOf } from "../sandbox/ingest/event.ts";
import { issues } from "../sandbox/issues.ts";
import { createRig } from "../support/rig.ts";

function createInbox() {
  const rig = createRig();
  const seeded = issues(rig.world).length;
  const post = (endpoint: string, body, headers = {}, key = "5501".repeat(8)) =>
    fetch(`${rig.sandbox.url}/api/5501/${endpoint}/?sentry_key=${key}`, { method: "POST", body, headers });
  return {
    post,
    send: (event: object) => post("store", JSON.stringify(event)),
    arrived: () => issues(rig.world).slice(seeded),
  };
}

const thrown = (value: string, name: string, lineno: number) => ({
  exception: [
    { type: "Error", value, stacktrace: { frames: [{ filename: "a.js", function: name, lineno }] } },
  ],
});

test.each([
  ["gzip", gzipSync],
  ["deflate", deflateSync],
  ["br", brotliCompressSync],
  ["zstd", zstdCompressSync],
])("an envelope may be sent with %s", async (encoding, compress) => {
  const { post, arrived } = createInbox();
  const body = compress('{}\n{"type":"event"}\n{"message":"Größe"}\n');
  await post("envelope", body, { "content-encoding": encoding });
  expect(arrived()).toMatchObject([{ title: "Größe" }]);
});

test("a wrong key or a broken body is refused, and an event that is sent twice counts once", async () => {
  const { post, arrived } = createInbox();
  const event = deflateSync(JSON.stringify({ event_id: "a".repeat(32), message: "Once" })).toString("base64");
  expect((await post("store", event, {}, "0".repeat(32))).status).toBe(403);
  expect((await post("envelope", "{")).status).toBe(400);
  for (const _ of [1, 2]) expect(await (await post("store", event)).json()).toEqual({ id: "a".repeat(32) });
  expect(arrived()).toMatchObject([{ title: "Once", count: 1 }]);
});

const logged = (id: string) => ({ logentry: { message: "No cart %s", params: [id] } });

test.each([
  ["one stack with other values and lines", thrown("a", "pay", 1), thrown("b", "pay", 9), 1],
  ["one value with other stacks", thrown("a", "pay", 1), thrown("a", "ship", 1), 2],
  ["one log template", logged("north"), logged("south"), 1],
  ["messages that differ in a number", { message: "Cart 1" }, { message: "Cart 22" }, 1],
  ["one fingerprint", { message: "a", fingerprint: ["x"] }, { message: "b", fingerprint: ["x"] }, 1],
  ["a refined fingerprint", { message: "a" }, { message: "a", fingerprint: ["{{ default }}", "x"] }, 2],
])("grouping: %s", async (_, first, second, count) => {
  const { send, arrived } = createInbox();
  await send(first);
  await send(second);
  expect(arrived()).toHaveLength(count);
});

test("an issue counts its events and users, and regresses once resolved", async () => {
  const { send, arrived } = createInbox();
  for (const id of [1, 2]) await send({ ...logged("north"), user: { id } });
  arrived()[0].status = "resolved";
  await send({ ...logged("south"), user: { id: 1 } });
  expect(arrived()).toMatchObject([
    { title: "No cart south", count: 3, userCount: 2, status: "unresolved", substatus: "regressed" },
  ]);
});

test("a request is served as pairs, with its body parsed and its secrets filtered", async () => {
  const { send, arrived } = createInbox();
  const headers = { authorization: "Bearer x", cookie: "theme=dark; lang=de" };
  const url = "https://shop.example.com/pay?step=2#card";
  await send({ request: { method: "post", url, headers, data: '{"cart":7,"password":"x"}' } });
  expect(entryOf(arrived()[0].events[0], "request")).toMatchObject({
    ...{ method: "POST", url: "https://shop.example.com/pay", query: [["step", "2"]], fragment: "card" },
    headers: [["Authorization", "[Filtered]"]],
    cookies: [
      ["theme", "dark"],
      ["lang", "de"],
    ],
    data: { cart: 7, password: "[Filtered]" },
  });
});
