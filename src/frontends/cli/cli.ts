import { type CliError, interrupted, OUTPUT_CLOSED, toCliError } from "../../lib/base/errors.ts";
import type { Host } from "../../lib/base/host.ts";
import { VERSION } from "../../lib/base/version.ts";
import type { Command } from "../../lib/command/command.ts";
import { type Group, isGroup, type Leaf, type Located, loadCommand } from "../../lib/command/routes.ts";
import { harmless, toJson } from "../../lib/terminal/harmless.ts";
import { createView } from "../../lib/terminal/view.ts";
import { withReport } from "../telemetry/report.ts";
import { asksForHelp, beforeEscape, route } from "./router.ts";

function wantsJson(host: Host, words: readonly string[]): boolean {
  return beforeEscape(words).includes("--json") || host.env.SENTRY_OUTPUT_FORMAT?.toLowerCase() === "json";
}

/** The command that some words name, or the text that answers them: the version, or a help screen. */
export async function interpret(
  host: Host,
  app: Group,
  words: readonly string[],
): Promise<(Located<Command> & { rest: string[] }) | string> {
  if (words.length === 1 && words[0] === "version") return VERSION;
  const { rest, ...located } = await route(app, words);
  if (located.path.length === 0 && rest.some((word) => word === "--version" || word === "-v")) return VERSION;
  if (!isGroup(located) && !asksForHelp(rest))
    return { ...(await loadCommand(located as Located<Leaf>)), rest };
  const { formatHelp } = await import("./help.ts");
  return formatHelp(located, rest, createView(host, host.stdout));
}

async function dispatch(host: Host, app: Group, words: readonly string[]): Promise<CliError | undefined> {
  // What a completion script asks with is a half-typed line, which must not be parsed.
  if (words[0] === "__complete") {
    const { complete } = await import("./complete.ts");
    return void host.stdout.write(await complete(host, app, words.slice(1)));
  }
  const named = await interpret(host, app, words);
  if (typeof named === "string") return void host.stdout.write(`${named}\n`);

  const run = async () => {
    const [{ scan }, { invoke }, { render }] = await Promise.all([
      import("./scan.ts"),
      import("../invoke.ts"),
      import("./render.ts"),
    ]);
    const inputs = await scan(named, named.rest);
    const json = wantsJson(host, words) || inputs.flags.json?.[0] === "true";
    return { failure: await render(named.route, invoke(host, { ...named, app, inputs, json })) };
  };
  try {
    return (await withReport(host, named.path, run)).failure;
  } catch (error) {
    if (error !== OUTPUT_CLOSED) throw error;
    // A reader that has seen enough is no failure, unless that cut a change short.
    return named.route.access === "read" ? undefined : interrupted("The reader of the output has gone.");
  }
}

async function printError(host: Host, error: CliError, json: boolean): Promise<void> {
  if (json) return host.stderr.write(`${toJson({ error })}\n`);
  const { message, hint } = error;
  const { formatError, formatRemark } = await import("../../lib/terminal/messages.ts");
  const view = createView(host, host.stderr);
  if (error.code !== "interrupted") {
    return host.stderr.write(`${formatError(harmless(message), hint && harmless(hint), view)}\n`);
  }
  // Stopping is no error, and at a terminal the line has a ^C on it.
  const text = formatRemark(harmless([message, hint].filter(Boolean).join(" ")), view);
  host.stderr.write(`${host.stderr.terminal ? "\n" : ""}${text}\n`);
}

/** Runs one command line, and resolves to its exit code. */
export async function runCli(host: Host, app: Group, words: readonly string[]): Promise<number> {
  const failure = await dispatch(host, app, words).catch(toCliError);
  if (!failure) return 0;
  const { maskError, tokenMasker } = await import("../../lib/account/secrets.ts");
  await printError(
    host,
    maskError(failure, tokenMasker(host, words)),
    wantsJson(host, words) || beforeEscape(words).includes("--stream"),
  );
  return failure.exitCode;
}
