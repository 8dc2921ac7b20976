import type { Readable } from "node:stream";

export type Env = Readonly<Record<string, string | undefined>>;

export type Output = {
  write(chunk: string | Uint8Array): void;
  /** Present when this output is a terminal. */
  terminal?: () => NodeJS.WriteStream;
};

/** Everything that a command may know of the world around it. Each front end supplies one. */
export type Host = {
  frontEnd: "cli" | "library" | "mcp";
  env: Env;
  cwd: string;
  home(): string;
  platform: NodeJS.Platform;
  signal: AbortSignal;
  fetch(url: string, init: RequestInit): Promise<Response>;
  now(): number;
  stdin: { isTerminal: boolean; stream(): Readable };
  stdout: Output;
  stderr: Output;
  /** Takes Ctrl+C over from `signal` until the returned function is called. */
  onInterrupt(handler: () => void): () => void;
  /** The same for every signal that would end the process. Only the command line has any. */
  onSignal?(handler: (signal: NodeJS.Signals) => void): () => void;
  /** The library's options, which win over the environment. */
  options?: { token?: string; url?: string; org?: string; project?: string };
  /** How a program follows, and answers, a command that declares `callbacks`. */
  callbacks?: {
    onEvent?(event: unknown): void;
    onQuestion?(question: unknown): Promise<string[] | undefined> | string[] | undefined;
  };
};

/** Waits, or rejects with the signal's reason as soon as it aborts. */
export function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const abort = () => {
      clearTimeout(timer);
      reject(signal.reason);
    };
    const timer = setTimeout(() => {
      signal.removeEventListener("abort", abort);
      resolve();
    }, milliseconds);
    signal.addEventListener("abort", abort, { once: true });
  });
}

/** Whether a switch such as `DO_NOT_TRACK` is on. */
export function isEnabled(value: string | undefined): boolean {
  return value !== undefined && !/^(0|false|no|off|)$/i.test(value.trim());
}

export type Log = Record<"warn" | "debug", (message: string) => void>;
