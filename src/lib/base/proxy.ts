import type { Env, Host } from "./host.ts";

type Init = RequestInit & { timeout?: false };

/** For a caller with a deadline of its own. Both Bun and Node would give up after 300 s of silence. */
export function untimed(init: RequestInit): Init {
  return { ...init, timeout: false };
}

async function createDispatcher(proxy: string | undefined, noProxy: string): Promise<unknown> {
  // On import undici makes itself the global dispatcher unless there is one. This has Node set up its own.
  new Headers();
  const { Agent, EnvHttpProxyAgent } = await import("undici");
  const limits = { headersTimeout: 0, bodyTimeout: 0 };
  if (!proxy) return new Agent(limits);
  const address = proxy.includes("://") ? proxy : `http://${proxy}`;
  // Many proxies allow a tunnel only to port 443, so plain HTTP is forwarded instead.
  return new EnvHttpProxyAgent({
    httpProxy: address,
    httpsProxy: address,
    noProxy,
    proxyTunnel: false,
    ...limits,
  });
}

/** A `fetch` that honours HTTPS_PROXY, HTTP_PROXY and NO_PROXY. Bun's does so by itself; Node's does not. */
export function fetchWithProxies(env: Env): Host["fetch"] {
  const variable = (name: string) => env[name.toLowerCase()] || env[name];
  const dispatchers = new Map<string | undefined, Promise<unknown>>();
  return async (url, init: Init) => {
    const proxy = variable(url.startsWith("https:") ? "HTTPS_PROXY" : "HTTP_PROXY");
    if ("Bun" in globalThis || (!proxy && init.timeout !== false)) return fetch(url, init);
    if (!dispatchers.has(proxy)) dispatchers.set(proxy, createDispatcher(proxy, variable("NO_PROXY") ?? ""));
    return fetch(url, { ...init, dispatcher: await dispatchers.get(proxy) } as RequestInit);
  };
}
