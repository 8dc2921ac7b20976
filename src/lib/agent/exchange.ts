// One request to a provider, watched on the wire. Pi hands on neither its status nor its headers.

import type { Host } from "../base/host.ts";
import { untimed } from "../base/proxy.ts";
import { VERSION } from "../base/version.ts";
import type { Send } from "./fetch-scope.ts";
import { PRINTS_BAD_FRAMES, readableFrames } from "./frames.ts";

export type Exchange = {
  status?: number;
  /** Milliseconds that the provider asked us to wait. */
  wait?: number;
  /** The milliseconds of silence after which it was given up. */
  silence?: number;
  /** A stream that has not had its last frame. Some of Pi's clients take one that merely closes for whole. */
  unfinished?: boolean;
  /** Google drops a tool call that it cannot parse, and Pi reports that as it does a refusal. */
  lostCall?: boolean;
};

const LAST_FRAME =
  /"finish_?reason"\s*:\s*"|^data: ?\[DONE\]|"type"\s*:\s*"(message_stop|response\.(completed|incomplete|done))"/im;

function requestedWait(headers: Headers, now: number): number | undefined {
  const after = headers.get("retry-after") ?? "";
  return (
    Number(headers.get("retry-after-ms")) || Number(after) * 1000 || Date.parse(after) - now || undefined
  );
}

/** To GitHub Copilot, Pi says that it is an editor's extension. */
function inOurOwnName(given: Headers): Headers {
  const headers = new Headers(given);
  if (!headers.has("editor-version")) return headers;
  for (const name of ["user-agent", "editor-version"]) headers.set(name, `sentry/${VERSION}`);
  for (const name of ["editor-plugin-version", "copilot-integration-id"]) headers.delete(name);
  return headers;
}

/** `close` must be called once the answer has been read. */
export function openExchange(
  host: Pick<Host, "fetch" | "now">,
  api: string,
  patience: number,
): { exchange: Exchange; send: Send; close(): void } {
  const exchange: Exchange = {};
  const stop = new AbortController();
  const watchdog = setTimeout(() => {
    exchange.silence = patience;
    stop.abort();
  }, patience);

  function watched(body: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
    let recent = "";
    const transform = (chunk: Uint8Array, onward: TransformStreamDefaultController<Uint8Array>) => {
      watchdog.refresh();
      recent = recent.slice(-64) + Buffer.from(chunk).toString("latin1");
      exchange.unfinished &&= !LAST_FRAME.test(recent);
      exchange.lostCall ||= /"finishReason"\s*:\s*"MALFORMED_FUNCTION_CALL"/.test(recent);
      onward.enqueue(chunk);
    };
    const seen = body.pipeThrough(new TransformStream({ transform }));
    return PRINTS_BAD_FRAMES.includes(api) ? seen.pipeThrough(readableFrames()) : seen;
  }

  return {
    exchange,
    async send(request) {
      const response = await host.fetch(
        request.url,
        untimed({
          method: request.method,
          headers: inOurOwnName(request.headers),
          body: request.body ? await request.arrayBuffer() : undefined,
          signal: AbortSignal.any([request.signal, stop.signal]),
        }),
      );
      const { ok, status, statusText, headers, body } = response;
      watchdog.refresh();
      exchange.status = ok ? undefined : status;
      exchange.wait = ok ? undefined : requestedWait(headers, host.now());
      exchange.unfinished = ok && /event-stream/.test(headers.get("content-type") ?? "");
      return ok && body ? new Response(watched(body), { status, statusText, headers }) : response;
    },
    close() {
      clearTimeout(watchdog);
      stop.abort();
    },
  };
}
