import { PassThrough, type Readable } from "node:stream";

type Terminal = Readable & { setRawMode?(raw: boolean): unknown };

export type Keyboard = { input: Readable; ended: AbortSignal; release(): void };

/**
 * The keys for one prompt. Left to read the terminal itself, clack hangs on Ctrl+D, crashes when the terminal
 * is closed, and takes a paste to end at its first line break.
 */
export function openKeyboard(terminal: Terminal, { joinLines }: { joinLines: boolean }): Keyboard {
  const end = new AbortController();
  let isReleased = false;
  // Clack would close an answered prompt again, and take the next one out of raw mode.
  const abort = () => isReleased || end.abort();
  const input = Object.assign(new PassThrough(), {
    isTTY: true,
    setRawMode(raw: boolean) {
      try {
        terminal.setRawMode?.(raw);
      } catch {
        abort();
      }
    },
  });
  const pass = (keys: Buffer) =>
    input.write(joinLines ? keys.toString("latin1").replace(/[\r\n]+(?=[^\r\n])/g, " ") : keys, "latin1");
  // Readline pauses its input when Ctrl+D closes it, and also just before it gives an answer.
  input.on("pause", () => setImmediate(abort));
  terminal.on("data", pass).on("end", abort).on("error", abort).resume();
  return {
    input,
    ended: end.signal,
    release() {
      isReleased = true;
      terminal.off("data", pass).off("end", abort).off("error", abort).pause();
    },
  };
}
