import { harmless, toJson } from "../terminal/harmless.ts";
import { createView } from "../terminal/view.ts";
import { type CliError, OUTPUT_CLOSED, toCliError } from "./errors.ts";
import type { Host } from "./host.ts";
import { asksForHelp, beforeEscape, locate } from "./locate.ts";
import type { Group } from "./routes.ts";
import { VERSION } from "./version.ts";

function wantsJson(host: Host, words: readonly string[]): boolean {
  return beforeEscape(words).includes("--json") || host.env.SENTRY_OUTPUT_FORMAT?.toLowerCase() === "json";
}

async function dispatch(host: Host, app: Group, words: readonly string[]): Promise<CliError | undefined> {
  const { path, route, rest } = await locate(app, words);
  if (path.length === 0 && rest.some((word) => word === "--version" || word === "-v")) {
    host.stdout.write(`${VERSION}\n`);
    return undefined;
  }
  if (route.kind === "group" || asksForHelp(rest)) {
    const { formatHelp } = await import("./help.ts");
    host.stdout.write(`${await formatHelp({ path, route }, rest, createView(host, host.stdout))}\n`);
    return undefined;
  }
  const [{ scan }, { invoke }, { render }] = await Promise.all([
    import("./scan.ts"),
    import("./invoke.ts"),
    import("./render.ts"),
  ]);
  const inputs = await scan({ path, route }, rest);
  const json = wantsJson(host, words) || inputs.flags.json?.[0] === "true";
  return render(route, invoke(host, { app, path, route, inputs, json }));
}

async function printError(host: Host, { code, message, hint }: CliError, json: boolean): Promise<void> {
  if (json) return host.stderr.write(`${toJson({ error: { code, message, hint: hint ?? null } })}\n`);
  const { formatError } = await import("../formatters/messages.ts");
  host.stderr.write(
    `${formatError(harmless(message), hint && harmless(hint), createView(host, host.stderr))}\n`,
  );
}

/** Runs one command line, and resolves to its exit code. */
export async function runCli(host: Host, app: Group, words: readonly string[]): Promise<number> {
  const failure = await dispatch(host, app, words).catch((error: unknown) =>
    error === OUTPUT_CLOSED ? undefined : toCliError(error),
  );
  if (!failure) return 0;
  await printError(host, failure, wantsJson(host, words) || beforeEscape(words).includes("--stream"));
  return failure.exitCode;
}
