import { harmless, harmlessData, toJson } from "../terminal/harmless.ts";
import { createView } from "../terminal/view.ts";
import type { Command, Formatter } from "./command.ts";
import type { CliError } from "./errors.ts";
import type { Invocation } from "./invoke.ts";

/** Runs an invocation and prints what it gives. Resolves to the failure that followed the data, if any. */
export async function render(command: Command, invocation: Invocation): Promise<CliError | undefined> {
  const { context, flags } = invocation;
  const { stdout, ui, json } = context;
  const printHuman = (format: Formatter<unknown, typeof flags>, data: unknown) => {
    const text = format(harmlessData(data), createView(context, stdout), flags);
    if (text) stdout.write(`${text}\n`);
  };

  if (invocation.kind === "stream") {
    const format = json ? undefined : await command.stream?.human?.();
    const items = invocation.run();
    try {
      for (;;) {
        const next = await items.next();
        if (next.done) return next.value;
        ui.status(undefined);
        if (format) printHuman(format, next.value);
        else stdout.write(`${toJson(next.value)}\n`);
      }
    } finally {
      await items.return(undefined);
    }
  }

  const { data, raw, hint, footer, failure } = await invocation.run();
  if (json) {
    // A server has no result, and nothing but its protocol may reach stdout.
    if (data !== undefined) stdout.write(`${toJson(data, 2)}\n`);
    return failure;
  }
  if (raw === undefined) printHuman(await command.output.human(), data);
  else stdout.write(stdout.terminal ? harmless(Buffer.from(raw).toString()).replace(/[^\n]$/, "$&\n") : raw);

  const remarks = [footer, ...context.origins, hint].filter(Boolean).join("\n");
  if (remarks) await ui.remark(stdout.terminal ? `\n${remarks}` : remarks);
  return failure;
}
