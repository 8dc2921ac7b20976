import type { Env, Host } from "./host.ts";

async function createDispatcher(proxy: string, noProxy: string): Promise<unknown> {
  // On import undici makes itself the global dispatcher unless there is one. This has Node set up its own.
  new Headers();
  const { EnvHttpProxyAgent } = await import("undici");
  const address = proxy.includes("://") ? proxy : `http://${proxy}`;
  // Many proxies allow a tunnel only to port 443, so plain HTTP is forwarded instead.
  return new EnvHttpProxyAgent({ httpProxy: address, httpsProxy: address, noProxy, proxyTunnel: false });
}

/** A `fetch` that honours HTTPS_PROXY, HTTP_PROXY and NO_PROXY. Bun's does so by itself; Node's does not. */
export function fetchWithProxies(env: Env): Host["fetch"] {
  const variable = (name: string) => env[name.toLowerCase()] || env[name];
  const dispatchers = new Map<string, Promise<unknown>>();
  return async (url, init) => {
    const proxy = !("Bun" in globalThis) && variable(url.startsWith("https:") ? "HTTPS_PROXY" : "HTTP_PROXY");
    if (!proxy) return fetch(url, init);
    if (!dispatchers.has(proxy)) dispatchers.set(proxy, createDispatcher(proxy, variable("NO_PROXY") ?? ""));
    return fetch(url, { ...init, dispatcher: await dispatchers.get(proxy) } as RequestInit);
  };
}
