// sentry.io's low rate limits: counted for each caller and endpoint, across orgs, in fixed windows.
import type { Call, Route } from "./route.ts";
import { slice, type World } from "./world.ts";

const PER_SECOND = {
  "GET /organizations/:org/eventids/:event/": 1,
  "GET /organizations/:org/issues/:issue/": 5,
  "PUT /organizations/:org/issues/:issue/": 5,
  "GET /issues/:issue/": 5,
};
/** Seer's: a user's requests in a minute, and for an integration's token the organization's, with their minutes. */
const SEER = {
  "POST /organizations/:org/issues/:issue/autofix/": { user: 25, org: [100, 60] },
  "POST /organizations/:org/seer/explorer-chat/:run/": { user: 25, org: [100, 60] },
  "GET /organizations/:org/issues/:issue/autofix/": { user: 1024, org: [8192, 1] },
  "GET /organizations/:org/seer/explorer-chat/:run/": { user: 100, org: [1000, 1] },
  "GET /organizations/:org/issues/:issue/autofix/setup/": { user: 100, org: [1000, 1] },
};
const CONCURRENT = 25;

/** How many seconds Seer's minute has, for whoever cannot wait. */
export const seerClock = slice(() => ({ minute: 60 }));

function limitOf(endpoint: string, { world, token }: Call): [limit: number, seconds: number] {
  if (!SEER[endpoint]) return [PER_SECOND[endpoint], 1];
  const [limit, minutes] = token?.user ? [SEER[endpoint].user, 1] : SEER[endpoint].org;
  return [limit, minutes * seerClock(world).minute];
}

const windows = slice(() => new Map<string, { start: number; count: number }>());

/** As if a while had gone by, which it does between two commands that a person types. */
export const resetRateLimits = (world: World) => windows(world).clear();

/** Counts a request, and gives the headers for its answer. Throws the 429, which has no `Retry-After`. */
export function countRequest({ method, path }: Route, call: Call): Record<string, string> {
  const { world, token } = call;
  const [limit, seconds] = limitOf(`${method} ${path}`, call);
  // Self-hosted servers skip the limiter.
  if (!limit || world.legacy) return {};
  const key = `${token?.user?.id} ${method} ${path}`;
  const start = Math.floor(Date.now() / 1000 / seconds) * seconds;
  const last = windows(world).get(key);
  const count = last?.start === start ? last.count + 1 : 1;
  windows(world).set(key, { start, count });
  const headers = {
    "x-sentry-rate-limit-limit": String(limit),
    "x-sentry-rate-limit-remaining": String(Math.max(limit - count, 0)),
    "x-sentry-rate-limit-reset": String(start + seconds),
    "x-sentry-rate-limit-concurrentlimit": String(CONCURRENT),
    "x-sentry-rate-limit-concurrentremaining": String(CONCURRENT - 1),
  };
  if (count <= limit) return headers;
  const detail = `You are attempting to use this endpoint too frequently. Limit is ${limit} requests in ${seconds} seconds`;
  throw new Response(JSON.stringify({ detail }), {
    status: 429,
    headers: { ...headers, "content-type": "text/html; charset=utf-8" },
  });
}
