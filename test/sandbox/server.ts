// A stateful stand-in for Sentry on loopback: a control silo and two regions.
import { dispatch } from "./dispatch.ts";
import { PERSONALITIES, type ServerName } from "./personalities/personality.ts";
import type { Call } from "./route.ts";
import { createWorld } from "./world.ts";

/** One request as it arrived, and its answer once there is one. */
export type Logged = {
  silo: Call["silo"];
  method: string;
  path: string;
  query: URLSearchParams;
  headers: Headers;
  body;
  arrived: number;
  answered?: number;
  status?: number;
  answer?: unknown;
  intercepted?: boolean;
};

/** Answers a request in the sandbox's place, or returns nothing to let it pass. `serve` is the normal answer. */
export type Interceptor = (
  request: Logged,
  serve: () => Promise<Response>,
) => Response | undefined | Promise<Response | undefined>;

const SILOS = ["control", "us", "de"] as const;
const SENTRY_IO = { control: "https://sentry.io", us: "https://us.sentry.io", de: "https://de.sentry.io" };

const jsonOf = (message: Request | Response) =>
  message.headers.get("content-type")?.includes("application/json")
    ? message
        .clone()
        .json()
        .catch(() => undefined)
    : undefined;

export function startSandbox({ latency = 0, record = true, as = "sentry" as ServerName } = {}) {
  const world = createWorld();
  world.legacy = as === "sentry-24";
  const requests: Logged[] = [];
  const interceptors: Interceptor[] = [];
  const crashes: unknown[] = [];

  async function answer(silo: Call["silo"], request: Request): Promise<Response> {
    const url = new URL(request.url);
    const { method, headers } = request;
    const arrived = performance.now();
    const body = await jsonOf(request);
    const logged: Logged = {
      silo,
      method,
      path: url.pathname,
      query: url.searchParams,
      headers,
      body,
      arrived,
    };
    requests.push(logged);
    if (latency) await Bun.sleep(latency);

    const publicUrls = headers.has("x-as-sentry-io") ? SENTRY_IO : urls;
    const call = {
      world,
      request,
      url,
      query: new URLSearchParams(url.search),
      body,
      silo,
      urls: publicUrls,
    };
    const serve = () => PERSONALITIES[as](call as Call, () => dispatch(call as Call));
    let response: Response | undefined;
    for (const intercept of interceptors) response ??= await intercept(logged, serve);
    logged.intercepted = response !== undefined;
    response ??= await serve();
    if (record && !logged.intercepted) logged.answer = await jsonOf(response);
    Object.assign(logged, { status: response.status, answered: performance.now() });
    return response;
  }

  const servers = SILOS.map((silo) =>
    Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      idleTimeout: 0,
      fetch: (request) => answer(silo, request),
      error(crash) {
        crashes.push(crash);
        return Response.json({ detail: "Internal Error" }, { status: 500 });
      },
    }),
  );
  const urls = Object.fromEntries(
    SILOS.map((silo, index) => [silo, servers[index].url.origin]),
  ) as Call["urls"];

  return {
    as,
    url: urls.control,
    urls,
    world,
    requests,
    /** Exceptions in the sandbox's own code. */
    crashes,
    intercept: (interceptor: Interceptor) => void interceptors.push(interceptor),
    /** The requests whose "METHOD path" matches. */
    sent: (pattern: RegExp) => requests.filter(({ method, path }) => pattern.test(`${method} ${path}`)),
    /** A `fetch` that plays sentry.io and its regions on loopback, and refuses every other host. */
    fetchAsSentryIo(address: string, init: RequestInit) {
      const { origin, pathname, search } = new URL(address);
      const silo = SILOS.find((each) => SENTRY_IO[each] === origin);
      if (!silo) throw new Error(`The sandbox does not play ${origin}`);
      const headers = new Headers(init.headers);
      headers.set("x-as-sentry-io", "1");
      return fetch(urls[silo] + pathname + search, { ...init, headers });
    },
    stop: () => {
      for (const server of servers) void server.stop(true);
    },
  };
}

export type Sandbox = ReturnType<typeof startSandbox>;
