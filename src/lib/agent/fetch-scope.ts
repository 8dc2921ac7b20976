// Pi's provider clients take no `fetch` of ours, only the global one. So while a request to a model is open, the
// global one is a switch: what that request sends goes our way, and whatever else the process sends is untouched.

import { AsyncLocalStorage } from "node:async_hooks";

export type Send = (request: Request) => Promise<Response>;

const scope = new AsyncLocalStorage<Send | undefined>();
const openScopes = new Set<symbol>();
/** For each switch, the `fetch` that it stands in front of. */
const replaced = new WeakMap<typeof fetch, typeof fetch>();

function installSwitch(): void {
  const original = globalThis.fetch;
  if (replaced.has(original)) return;
  const choose = (input: string | Request, init?: RequestInit) => {
    const send = scope.getStore();
    return send ? scope.run(undefined, send, new Request(input as string, init)) : original(input, init);
  };
  globalThis.fetch = Object.assign(choose, original);
  replaced.set(globalThis.fetch, original);
}

/** Runs `work`, in which every call of `fetch` goes to `send`. */
export async function withFetch<T>(send: Send, work: () => Promise<T>): Promise<T> {
  const own = Symbol();
  openScopes.add(own);
  installSwitch();
  try {
    return await scope.run(send, work);
  } finally {
    openScopes.delete(own);
    if (openScopes.size === 0) globalThis.fetch = replaced.get(globalThis.fetch) ?? globalThis.fetch;
  }
}
