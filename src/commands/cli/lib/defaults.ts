import { siteUrl } from "../../../lib/account/site.ts";
import { CliError, invalidValue } from "../../../lib/base/errors.ts";
import type { Result } from "../../../lib/command/command.ts";
import { confirmDestructive } from "../../../lib/command/confirm.ts";
import type { Context } from "../../../lib/command/context.ts";
import { defaultsFile, readDefaults } from "../../../lib/state/defaults.ts";
import { updateState } from "../../../lib/state/store.ts";
import type { Defaults, DefaultsResult } from "../../auth/lib/results.ts";

type Key = keyof Defaults;
type Flags = { clear: boolean; yes: boolean; force: boolean; dryRun: boolean };

/** Keys of Sentry's official CLI, and what does their job here. */
const ELSEWHERE = new Map([
  ["headers", "Set SENTRY_CUSTOM_HEADERS instead."],
  ["ca-cert", "Set NODE_EXTRA_CA_CERTS instead."],
  ["telemetry", "Nothing is reported unless you set SENTRY_CLI_TELEMETRY_DSN."],
]);

function readKey(key: string): Key {
  if (key === "org" || key === "project" || key === "url") return key;
  throw new CliError(
    "invalid_value",
    `There is no default called "${key}".`,
    ELSEWHERE.get(key) ?? "Give org, project or url.",
  );
}

function readValue(key: Key, written: string): Partial<Defaults> {
  if (key === "url") return { url: siteUrl(written, "the command line") };
  const [, first, second] = /^([\w.-]+)(?:\/([\w.-]*))?$/.exec(written.trim()) ?? [];
  if (key === "org" && first && !second) return { org: first };
  if (key === "project" && first && second !== "")
    return second ? { org: first, project: second } : { project: first };
  throw invalidValue(
    `The default ${key}`,
    written,
    key === "org" ? "a slug such as acme" : "a slug such as shop, or acme/shop",
  );
}

async function store(context: Context, change: Partial<Defaults>): Promise<void> {
  await updateState(context, defaultsFile, ({ defaults }) => {
    const entries = Object.entries({ ...defaults, ...change });
    return {
      defaults: Object.fromEntries(entries.flatMap(([key, value]) => (value === null ? [] : [[key, value]]))),
    };
  });
}

/** Shows, sets or clears stored defaults. */
export async function manageDefaults(
  context: Context,
  flags: Flags,
  name: string | undefined,
  value: string | undefined,
): Promise<Result<DefaultsResult>> {
  const key = name === undefined ? undefined : readKey(name);
  const { clear, dryRun } = flags;
  if (value !== undefined && context.maskTokens(value) !== value)
    throw new CliError(
      "invalid_value",
      "That is a token, and no default.",
      "Store it with `sentry auth login`.",
    );
  if (clear && value !== undefined)
    throw new CliError("usage", "--clear takes no value.", "Leave out one of the two.");
  const before = readDefaults(context);
  if (!clear && value === undefined) {
    const data = { action: "show" as const, defaults: before, changed: null, dryRun };
    if (key) return { data, raw: before[key] ? `${before[key]}\n` : "" };
    return { data, hint: "Set one with `sentry cli defaults <org|project|url> <value>`." };
  }

  const change = !key
    ? { org: null, project: null, url: null }
    : value === undefined
      ? { [key]: null }
      : readValue(key, value);
  const defaults = { ...before, ...change };
  if (!dryRun) {
    if (!key) await confirmDestructive(context, flags, "Clear all stored defaults?");
    await store(context, change);
  }
  const changed = key ? { key, previousValue: before[key], newValue: defaults[key] } : null;
  return { data: { action: !key ? "clear-all" : clear ? "clear" : "set", defaults, changed, dryRun } };
}
