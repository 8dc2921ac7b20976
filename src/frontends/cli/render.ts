import { type CliError, OUTPUT_CLOSED } from "../../lib/base/errors.ts";
import { isRecord } from "../../lib/base/json.ts";
import type { Command, Formatter } from "../../lib/command/command.ts";
import { harmless, harmlessData, toJson } from "../../lib/terminal/harmless.ts";
import { createView } from "../../lib/terminal/view.ts";
import type { Invocation } from "../invoke.ts";

const ROWS_AT_A_TIME = 200;

/** Indented JSON. A long listing comes in pieces, as one string of it would take several times its size. */
function* jsonPieces(data: unknown): Generator<string> {
  const rows = isRecord(data) && Array.isArray(data.data) ? data.data : [];
  if (rows.length <= ROWS_AT_A_TIME) return yield `${toJson(data, 2)}\n`;
  const [opening, closing] = ['\n  "data": [\n', "\n  ]"];
  const [before, after] = toJson({ ...(data as object), data: [] }, 2).split('\n  "data": []');
  for (let at = 0; at < rows.length; at += ROWS_AT_A_TIME) {
    const text = toJson({ data: rows.slice(at, at + ROWS_AT_A_TIME) }, 2);
    yield (at === 0 ? before + opening : ",\n") + text.slice(`{${opening}`.length, -`${closing}\n}`.length);
  }
  yield `${closing}${after}\n`;
}

/** Runs an invocation and prints what it gives. Resolves to the failure that followed the data, if any. */
export async function render(command: Command, invocation: Invocation): Promise<CliError | undefined> {
  const { context, flags } = invocation;
  const { stdout, ui, json } = context;
  const { jq } = context.globals;
  const filter = jq === undefined ? undefined : await (await import("./jq.ts")).compileJq(context, jq);
  const printHuman = (format: Formatter<unknown, typeof flags>, data: unknown) => {
    const text = format(harmlessData(data), createView(context, stdout), flags);
    if (text) stdout.write(`${text}\n`);
  };

  if (invocation.kind === "stream") {
    const format = json ? undefined : command.stream?.human;
    const items = invocation.run();
    try {
      for (;;) {
        const next = await items.next();
        if (next.done) return next.value;
        ui.status(undefined);
        if (format) printHuman(format, next.value);
        else if (filter) filter(next.value);
        else stdout.write(`${toJson(next.value)}\n`);
      }
    } finally {
      await items.return(undefined);
    }
  }

  const { data, raw, screen, hint, footer, failure } = await invocation.run();
  if (json) {
    // A server has no result, and nothing but its protocol may reach stdout.
    if (data === undefined) return failure;
    try {
      if (filter) filter(data);
      else for (const piece of jsonPieces(data)) stdout.write(piece);
    } catch (error) {
      // An expression that was written for a success must not hide why the command failed.
      if (!failure) throw error;
    }
    return failure;
  }
  if (screen !== undefined) stdout.write(`${screen}\n`);
  else if (raw === undefined) printHuman(command.output.human, data);
  else stdout.write(stdout.terminal ? harmless(Buffer.from(raw).toString()).replace(/[^\n]$/, "$&\n") : raw);

  const remarks = [footer, ...context.origins, hint].filter(Boolean).join("\n");
  if (remarks && context.signal.reason !== OUTPUT_CLOSED)
    await ui.remark(stdout.terminal ? `\n${remarks}` : remarks);
  return failure;
}
