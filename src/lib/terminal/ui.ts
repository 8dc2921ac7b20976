import { CliError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { harmless, harmlessData } from "./harmless.ts";
import { formatRemark } from "./messages.ts";
import type { Choice, Prompts } from "./prompts.ts";
import { createView, type View } from "./view.ts";

/** The one owner of stderr: a status line, what is printed above it, and prompts. All text is made harmless. */
export type Ui = Prompts & {
  /** Whether a person is there to answer. Asking without one is an error. */
  canAsk: boolean;
  /** Shows a spinner with this text at a terminal, until the next call. */
  status(text: string | undefined): void;
  show<T>(data: T, format: (data: T, view: View) => string): void;
  /** A blank line. */
  gap(): void;
  /** A dim aside, in which `code` stands out. */
  remark(text: string): Promise<void>;
};

export function createUi(host: Host, { mayAsk }: { mayAsk: boolean }): Ui {
  const { stderr, stdin } = host;
  const view = () => createView(host, stderr);
  const canAsk = mayAsk && stdin.isTerminal && stderr.terminal !== undefined;
  let spinner: { text: string; timer: NodeJS.Timeout; erase?: string } | undefined;

  function erase(): void {
    if (spinner?.erase) stderr.write(spinner.erase);
  }

  function status(text: string | undefined): void {
    if (text === undefined) {
      erase();
      clearInterval(spinner?.timer);
      spinner = undefined;
    } else if (spinner) {
      spinner.text = harmless(text);
    } else if (view().styled) {
      const since = host.now();
      // Loaded by the first frame, which a quick command never reaches.
      const draw = async () => {
        const { drawStatus, CLEAR_LINE } = await import("./spinner.ts");
        if (!spinner) return;
        spinner.erase = CLEAR_LINE;
        drawStatus(stderr, view(), spinner.text, since);
      };
      spinner = { text: harmless(text), timer: setInterval(draw, 80).unref() };
    }
  }

  function show<T>(data: T, format: (data: T, view: View) => string): void {
    erase();
    stderr.write(`${format(harmlessData(data), view())}\n`);
  }

  async function prompts(message: string): Promise<Prompts> {
    if (!canAsk || !stderr.terminal)
      throw new CliError("usage", `There is no terminal at which to ask: ${message}`);
    status(undefined);
    const { createPrompts } = await import("./prompts.ts");
    return createPrompts({ input: stdin.stream(), output: stderr.terminal(), signal: host.signal });
  }

  return {
    canAsk,
    status,
    show,
    gap: () => show("", String),
    remark: async (text) => show(text, formatRemark),
    select: async <T extends string>(message: string, choices: readonly Choice<T>[], initial?: T) =>
      (await prompts(message)).select(message, choices, initial),
    confirm: async (message, initial) => (await prompts(message)).confirm(message, initial),
    text: async (message, placeholder) => (await prompts(message)).text(message, placeholder),
    password: async (message) => (await prompts(message)).password(message),
  };
}
