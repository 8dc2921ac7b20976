import { maskError, tokenMasker } from "../../lib/account/secrets.ts";
import { CliError, toCliError } from "../../lib/base/errors.ts";
import type { Host } from "../../lib/base/host.ts";
import { isRecord } from "../../lib/base/json.ts";
import { fetchWithProxies } from "../../lib/base/proxy.ts";
import type { Command, Stream } from "../../lib/command/command.ts";
import { type Inputs, withGlobalFlags } from "../../lib/command/inputs.ts";
import { flagName } from "../../lib/command/parameters.ts";
import { follow, type Group, type Leaf, type Located, loadCommand } from "../../lib/command/routes.ts";
import { harmless } from "../../lib/terminal/harmless.ts";
import { interpret } from "../cli/cli.ts";
import { render } from "../cli/render.ts";
import { scan } from "../cli/scan.ts";
import { invoke } from "../invoke.ts";
import { inputsFromKeys, isOffered } from "../keys.ts";
import { startReport, withReport } from "../telemetry/report.ts";
import { type Unattended, unattendedHost } from "../unattended.ts";
import type { SentryError } from "./error.ts";
import type { SentryOptions } from "./types.ts";

/** A call that streams resolves to an `AsyncIterable`. */
export type Runner = {
  call(path: string[], given: unknown[]): Promise<unknown>;
  run(words: unknown[]): Promise<unknown>;
};

type Setting = Pick<Host, "env" | "cwd" | "home" | "platform"> & {
  app: Group;
  options: SentryOptions;
  /** The ESM and CommonJS entry points each have their own. */
  ErrorClass: typeof SentryError;
};

function asWords(given: unknown[]): string[] {
  const odd = given.findIndex((word) => typeof word !== "string" && typeof word !== "number");
  if (odd < 0) return given.map(String);
  throw new CliError(
    "usage",
    `An argument must be a string, not ${given[odd] === null ? null : typeof given[odd]}.`,
  );
}

function callbacksFrom({ onEvent, onQuestion }: Record<string, unknown>): Host["callbacks"] {
  for (const [name, value] of Object.entries({ onEvent, onQuestion })) {
    if (value !== undefined && typeof value !== "function")
      throw new CliError("usage", `"${name}" must be a function.`);
  }
  return { onEvent, onQuestion } as Host["callbacks"];
}

function refuseWithheld({ path, route }: Located<Command>, inputs: Inputs): void {
  const [withheld] =
    Object.entries(withGlobalFlags(route)).find(
      ([key, flag]) => key !== "json" && key in inputs.flags && !isOffered(flag, "library"),
    ) ?? [];
  if (isOffered(route, "library") && !withheld) return;
  const words = ["sentry", ...path, ...(withheld ? [flagName(withheld)] : [])];
  throw new CliError("usage", `\`${words.join(" ")}\` is only for the command line.`);
}

/** Runs the calls of one client. Each has a host of its own, so they may overlap. */
export function createRunner({ app, options, ErrorClass, ...place }: Setting): Runner {
  const { token, url, org, project, signal } = options;
  const surroundings = {
    ...place,
    frontEnd: "library" as const,
    options: { token, url, org, project },
    fetch: fetchWithProxies(place.env),
    now: Date.now,
  };

  function toSentryError(host: Unattended, error: unknown): SentryError {
    const raised = toCliError(error);
    const failure = maskError(raised, tokenMasker(host));
    const [message, hint] = [harmless(failure.message), failure.hint && harmless(failure.hint)];
    const stderr = `${host.stderr.text()}Error: ${message}\n${hint ? `  ${hint}\n` : ""}`;
    const { code, exitCode } = failure;
    return new ErrorClass(message, {
      code,
      exitCode,
      hint,
      stderr,
      ...(raised !== error && failure === raised && { cause: error }),
    });
  }

  async function* iterate(host: Unattended, path: string[], items: Stream): AsyncGenerator<unknown, void> {
    const report = startReport(host, path);
    let failure: unknown;
    try {
      host.signal.throwIfAborted();
      failure = yield* items;
    } catch (error) {
      failure = error;
      if (!host.signal.aborted) throw toSentryError(host, error);
    } finally {
      host.release();
      await report(failure);
    }
  }

  async function perform(host: Unattended, located: Located<Command>, inputs: Inputs, asText = false) {
    const invocation = invoke(host, { ...located, app, inputs, json: !asText });
    if (invocation.kind === "stream") return iterate(host, located.path, invocation.run());
    const { data } = await withReport(host, located.path, async () => {
      host.signal.throwIfAborted();
      if (!asText) return invocation.run();
      const failure = await render(located.route, invocation);
      return { data: host.stdout.text().replace(/\n$/, ""), failure };
    });
    return data;
  }

  async function withHost(work: (host: Unattended) => Promise<unknown>): Promise<unknown> {
    const host = unattendedHost(surroundings, signal);
    let result: unknown;
    try {
      result = await work(host);
      return result;
    } catch (error) {
      throw toSentryError(host, error);
    } finally {
      // A stream has only just begun, and releases its host when it ends.
      if (!(Symbol.asyncIterator in Object(result))) host.release();
    }
  }

  return {
    call: (path, given) =>
      withHost(async (host) => {
        const located = await loadCommand({ path, route: follow(app, path).route as Leaf });
        const [first = {}, ...rest] = given;
        const [keys, words] = isRecord(first) ? [first, rest] : [{}, given];
        const { onEvent, onQuestion, ...others } = keys as Record<string, unknown>;
        const values = located.route.callbacks ? others : keys;
        const present = words.slice(0, words.findLastIndex((word) => word !== undefined) + 1);
        const inputs = inputsFromKeys(located, "library", values, asWords(present));
        return perform({ ...host, callbacks: callbacksFrom({ onEvent, onQuestion }) }, located, inputs);
      }),
    run: (words) =>
      withHost(async (host) => {
        const named = await interpret(host, app, asWords(words));
        if (typeof named === "string") return named;
        const inputs = await scan(named, named.rest);
        refuseWithheld(named, inputs);
        return perform(host, named, inputs, options.text && !inputs.flags.json);
      }),
  };
}
