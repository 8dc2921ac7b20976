import { addAbortSignal } from "node:stream";
import { buffer } from "node:stream/consumers";
import type { Host } from "./host.ts";

export function readStdin({ stdin, signal }: Pick<Host, "stdin" | "signal">): Promise<Buffer> {
  return buffer(addAbortSignal(signal, stdin.stream())).catch((error: unknown) => {
    signal.throwIfAborted();
    throw error;
  });
}
