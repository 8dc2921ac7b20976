// sentry.io's low rate limits: counted for each caller and endpoint, across orgs, in windows of one second.
import type { Call, Route } from "./route.ts";
import { slice, type World } from "./world.ts";

const PER_SECOND = {
  "GET /organizations/:org/eventids/:event/": 1,
  "GET /organizations/:org/issues/:issue/": 5,
  "PUT /organizations/:org/issues/:issue/": 5,
  "GET /issues/:issue/": 5,
};
const CONCURRENT = 25;

const windows = slice(() => new Map<string, { second: number; count: number }>());

/** As if a second had gone by, which it does between two commands that a person types. */
export const resetRateLimits = (world: World) => windows(world).clear();

/** Counts a request, and gives the headers for its answer. Throws the 429, which has no `Retry-After`. */
export function countRequest({ method, path }: Route, { world, token }: Call): Record<string, string> {
  const limit = PER_SECOND[`${method} ${path}`];
  // Self-hosted servers skip the limiter.
  if (!limit || world.legacy) return {};
  const key = `${token?.user?.id} ${method} ${path}`;
  const second = Math.floor(Date.now() / 1000);
  const last = windows(world).get(key);
  const count = last?.second === second ? last.count + 1 : 1;
  windows(world).set(key, { second, count });
  const headers = {
    "x-sentry-rate-limit-limit": String(limit),
    "x-sentry-rate-limit-remaining": String(Math.max(limit - count, 0)),
    "x-sentry-rate-limit-reset": String(second + 1),
    "x-sentry-rate-limit-concurrentlimit": String(CONCURRENT),
    "x-sentry-rate-limit-concurrentremaining": String(CONCURRENT - 1),
  };
  if (count <= limit) return headers;
  const detail = `You are attempting to use this endpoint too frequently. Limit is ${limit} requests in 1 seconds`;
  throw new Response(JSON.stringify({ detail }), {
    status: 429,
    headers: { ...headers, "content-type": "text/html; charset=utf-8" },
  });
}
