import { afterwards } from "./scratch.ts";

export const KEYS = { enter: "\r", down: "\x1b[B", up: "\x1b[A", ctrlC: "\x03", ctrlD: "\x04" };

/** Runs a command on a real pseudo-terminal. */
export function startInTerminal(command: string[], { cwd, env, columns = 80 }) {
  const decoder = new TextDecoder();
  let raw = "";
  let seen = 0;
  const child = Bun.spawn(command, {
    cwd,
    env,
    terminal: {
      cols: columns,
      rows: 50,
      data: (_terminal, bytes) => {
        raw += decoder.decode(bytes, { stream: true });
      },
    },
  });
  afterwards(() => {
    child.kill("SIGKILL");
    child.terminal.close();
  });
  const text = () => Bun.stripANSI(raw).replace(/\r+\n/g, "\n");

  return {
    child,
    /** Everything written so far, with its escape codes. */
    raw: () => raw,
    /** The same without them. */
    text,
    type: (keys: string) => void child.terminal.write(keys),
    /** Waits for text that comes after what was last waited for. */
    async waitFor(expected: string, patience = 20_000) {
      for (const deadline = Date.now() + patience; !text().includes(expected, seen); await Bun.sleep(10)) {
        if (Date.now() > deadline) throw new Error(`Never saw "${expected}" in:\n${text()}`);
      }
      seen = text().indexOf(expected, seen) + expected.length;
    },
    /** The exit code, once the last output has arrived too. */
    async exited() {
      const code = await child.exited;
      for (let length = -1; length !== raw.length; await Bun.sleep(30)) length = raw.length;
      return code;
    },
  };
}
