import { spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import type { Host } from "./host.ts";
import { signalGroup, TIME_TO_DRAIN, TIME_TO_END } from "./processes.ts";

/** `code` is null after a signal. */
export type CommandResult = { code: number | null; output: string };

const KEPT_AT_EACH_END = 32_000;
/** The line that stands for the middle of a long output. */
const CUT = "…\n";

/** Shows output line by line, and keeps its beginning and its end. */
function createTranscript(show: (lines: string) => void) {
  let head = "";
  let tail = "";
  let isCut = false;

  function add(raw: string): void {
    // What a carriage return overwrote was never meant to be read.
    const text = stripVTControlCharacters(raw).replace(/\r+$/gm, "").replace(/^.*\r/gm, "");
    show(text);
    // A single chunk may exceed the limit, so it is split at a line's end.
    const lines = `${text}\n`;
    const fitting = tail ? 0 : lines.slice(0, KEPT_AT_EACH_END - head.length).lastIndexOf("\n") + 1;
    head += lines.slice(0, fitting);
    tail += lines.slice(fitting);
    isCut ||= tail.length > KEPT_AT_EACH_END;
    tail = tail.slice(-KEPT_AT_EACH_END);
  }

  function follow(stream: NodeJS.ReadableStream): () => void {
    let unfinished = "";
    stream.setEncoding("utf8").on("data", (chunk: string) => {
      unfinished += chunk;
      const lineEnd = unfinished.lastIndexOf("\n");
      // Only an endless line is broken: a secret that is cut in two could not be hidden.
      const end = unfinished.length - lineEnd > KEPT_AT_EACH_END ? unfinished.length : lineEnd;
      if (end < 0) return;
      add(unfinished.slice(0, end));
      unfinished = unfinished.slice(end + 1);
    });
    return () => unfinished && add(unfinished);
  }

  return { follow, text: () => `${head}${isCut ? CUT : ""}${tail}` };
}

/** Runs a shell command, or a program with its arguments. Its process group ends with it, also when it is interrupted. */
export async function runCommand(
  context: Pick<Host, "env" | "platform" | "signal">,
  command: string | readonly string[],
  cwd: string,
  show: (lines: string) => void,
): Promise<CommandResult> {
  const { env, platform, signal } = context;
  signal.throwIfAborted();
  // Its own process group, so that a test runner's workers can be ended with it.
  const [program = "", ...args] = typeof command === "string" ? [command] : command;
  const child = spawn(program, args, {
    cwd,
    env,
    shell: typeof command === "string",
    detached: platform !== "win32",
    stdio: ["ignore", "pipe", "pipe"],
  });
  const transcript = createTranscript(show);
  const flushes = [child.stdout, child.stderr].map(transcript.follow);

  let timer: NodeJS.Timeout | undefined;
  const stop = () => {
    signalGroup(child, context, "SIGTERM");
    timer = setTimeout(() => signalGroup(child, context, "SIGKILL"), TIME_TO_END);
  };
  signal.addEventListener("abort", stop);
  try {
    const code = await new Promise<number | null>((resolve, reject) => {
      child.once("error", reject).once("close", resolve);
      child.once("exit", (status) => {
        clearTimeout(timer);
        signalGroup(child, context, "SIGKILL");
        // A daemon that left the group may hold the pipes open for ever.
        timer = setTimeout(resolve, TIME_TO_DRAIN, status);
      });
    });
    for (const flush of flushes) flush();
    signal.throwIfAborted();
    return { code, output: transcript.text() };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", stop);
    child.stdout.destroy();
    child.stderr.destroy();
  }
}
