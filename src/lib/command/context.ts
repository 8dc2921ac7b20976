import { tokenMasker } from "../account/secrets.ts";
import { loadSettings, type Settings } from "../account/settings.ts";
import { type Api, createApi } from "../api/client/client.ts";
import { type Host, isEnabled } from "../base/host.ts";
import { createLog, type Log } from "../terminal/log.ts";
import { createUi, type Ui } from "../terminal/ui.ts";
import type { Globals } from "./inputs.ts";
import type { Group } from "./routes.ts";

/** One run of one command. Nothing is shared between two of them, so library calls may overlap. */
export type Context = Host & {
  app: Group;
  globals: Globals;
  /** Whether the result goes to a program, as JSON or as a value. */
  json: boolean;
  /** Whether look-ups must bypass the cache. */
  fresh: boolean;
  /** What `--fields` selects. None means everything. */
  fields: readonly string[];
  /** Whether the result needs any of these top-level fields. A request that serves none is not made. */
  wants(...fields: string[]): boolean;
  /** Where a value that the user did not type came from; shown with the result or the error. */
  origins: Set<string>;
  /** For text that repeats what was typed. What goes through `ui` and `log` is masked already. */
  maskTokens(text: string): string;
  settings(): Promise<Settings[]>;
  api: Api;
  ui: Ui;
  log: Log;
};

type Options = { app: Group; globals: Globals; json: boolean; fields: readonly string[]; fresh: boolean };

export function createContext(host: Host, { app, globals, json, fields, fresh }: Options): Context {
  const maskTokens = tokenMasker(host, globals.authToken ? ["--auth-token", globals.authToken] : []);
  const write = (chunk: string | Uint8Array) =>
    host.stderr.write(typeof chunk === "string" ? maskTokens(chunk) : chunk);
  const ui = createUi({ ...host, stderr: { ...host.stderr, write } }, { mayAsk: !json });
  let settings: Promise<Settings[]> | undefined;
  let api: Api | undefined;
  const context: Context = {
    ...host,
    app,
    globals,
    json,
    fresh: fresh || isEnabled(host.env.SENTRY_NO_CACHE),
    fields,
    wants: (...names) =>
      fields.length === 0 ||
      fields.some((field) => names.some((name) => field === name || field.startsWith(`${name}.`))),
    origins: new Set(),
    maskTokens,
    settings: () => (settings ??= loadSettings(context)),
    get api() {
      api ??= createApi(context);
      return api;
    },
    ui,
    log: createLog(ui, globals.verbose ? "debug" : (globals.logLevel ?? host.env.SENTRY_LOG_LEVEL)),
  };
  return context;
}
