import { expect, test } from "bun:test";
import { createTransport } from "../../../src/lib/api/client/transport.ts";

const WINDOW = 20;
const HOUR = 3_600_000;

/** A server that allows `limit` requests in each short window, by a clock that is `skew` ahead of ours. */
function limited({ limit, skew = 0, takenByOthers = 0 }) {
  const statuses: number[] = [];
  let [reset, count, windows] = [0, 0, 0];
  const fetch = async () => {
    if (Date.now() + skew >= reset)
      [reset, count] = [Date.now() + skew + WINDOW, windows++ < takenByOthers ? limit : 0];
    count += 1;
    statuses.push(count > limit ? 429 : 200);
    const headers = {
      date: new Date(Date.now() + skew).toUTCString(),
      "x-sentry-rate-limit-limit": String(limit),
      "x-sentry-rate-limit-remaining": String(Math.max(limit - count, 0)),
      "x-sentry-rate-limit-reset": String(reset / 1000),
    };
    return new Response("{}", { status: statuses.at(-1), headers });
  };
  const transport = createTransport({
    env: {},
    now: Date.now,
    fetch,
    log: { debug() {}, warn() {} },
  } as never);
  const signal = new AbortController().signal;
  const get = async (path: string) =>
    (
      await transport({
        method: "GET",
        url: `http://127.0.0.1/api/0${path}`,
        headers: {},
        repeatable: true,
        signal,
      })
    ).status;
  return { get, statuses };
}

test("any endpoint's limit is learnt from its answers, whatever the ids and projects in the path", async () => {
  const { get, statuses } = limited({ limit: 3 });
  await get("/projects/acme/shop/trace-items/0a/");
  await Promise.all(
    Array.from({ length: 14 }, (_, index) => get(`/projects/acme/web/trace-items/${index}b/`)),
  );
  expect(statuses).toEqual(Array(15).fill(200));
});

test("a clock that is an hour slow does not make a short limit look long", async () => {
  const { get } = limited({ limit: 1, skew: HOUR, takenByOthers: 1 });
  expect(await get("/organizations/acme/eventids/1/")).toBe(200);
});

test("a request outlasts windows that other calls use up, but not for ever", async () => {
  expect(await limited({ limit: 1, takenByOthers: 5 }).get("/issues/1/")).toBe(200);
  expect(await limited({ limit: 1, takenByOthers: 1000 }).get("/issues/1/")).toBe(429);
});
