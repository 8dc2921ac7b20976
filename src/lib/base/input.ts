import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { addAbortSignal } from "node:stream";
import { buffer } from "node:stream/consumers";
import { CliError, messageOf } from "./errors.ts";
import type { Host } from "./host.ts";

export function readStdin({ stdin, signal }: Pick<Host, "stdin" | "signal">): Promise<Buffer> {
  return buffer(addAbortSignal(signal, stdin.stream())).catch((error: unknown) => {
    signal.throwIfAborted();
    throw error;
  });
}

/** The bytes of a file that the user named, or of stdin for `-`. */
export async function readInput(host: Host, input: string, hint = "Check the path."): Promise<Buffer> {
  if (input === "-") return readStdin(host);
  return readFile(resolve(host.cwd, input)).catch((error: unknown) => {
    throw new CliError("invalid_value", `Cannot read ${input}: ${messageOf(error)}`, hint);
  });
}
