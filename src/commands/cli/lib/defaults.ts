import { isDeepStrictEqual } from "node:util";
import { siteUrl } from "../../../lib/account/site.ts";
import { CliError, invalidValue } from "../../../lib/base/errors.ts";
import type { Result } from "../../../lib/command/command.ts";
import { confirmDestructive } from "../../../lib/command/confirm.ts";
import type { Context } from "../../../lib/command/context.ts";
import { notBlank } from "../../../lib/command/parameters.ts";
import { openCheckout } from "../../../lib/git/checkout.ts";
import { CheckoutDefaults, checkoutsFile } from "../../../lib/state/checkouts.ts";
import { defaultsFile, readDefaults } from "../../../lib/state/defaults.ts";
import { readState, updateState } from "../../../lib/state/store.ts";
import { parseGrant } from "../../../lib/workspace/grants.ts";
import type { Defaults, DefaultsResult } from "../../auth/lib/results.ts";

type Key = keyof Defaults;
type CheckoutKey = keyof CheckoutDefaults;
type Flags = { clear: boolean; yes: boolean; force: boolean; dryRun: boolean };

/** Keys of Sentry's official CLI, and what does their job here. */
const ELSEWHERE = new Map([
  ["headers", "Set SENTRY_CUSTOM_HEADERS instead."],
  ["ca-cert", "Set NODE_EXTRA_CA_CERTS instead."],
  ["telemetry", "Nothing is reported unless you set SENTRY_CLI_TELEMETRY_DSN."],
]);

const CHECKOUT_KEYS = Object.keys(CheckoutDefaults.shape) as CheckoutKey[];

const isOfCheckout = (key: string | undefined): key is CheckoutKey =>
  CHECKOUT_KEYS.some((each) => each === key);

function readKey(key: string): Key | CheckoutKey {
  if (key === "org" || key === "project" || key === "url" || isOfCheckout(key)) return key;
  throw new CliError(
    "invalid_value",
    `There is no default called "${key}".`,
    ELSEWHERE.get(key) ?? `Give one of: org, project, url, ${CHECKOUT_KEYS.join(", ")}.`,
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

function withCheckoutValue(
  context: Context,
  old: CheckoutDefaults,
  key: CheckoutKey,
  value: string | undefined,
): CheckoutDefaults {
  if (value === undefined) return { ...old, [key]: undefined };
  if (key === "allow")
    return {
      ...old,
      allow: [...new Set([...(old.allow ?? []), parseGrant(context, value, "The default allow")])],
    };
  if (key === "engine" && value !== "seer" && value !== "local")
    throw invalidValue("The default engine", value, "seer or local");
  return { ...old, [key]: notBlank(value, `The default ${key}`) };
}

const storeForCheckout = (
  context: Context,
  root: string,
  change: (old: CheckoutDefaults) => CheckoutDefaults,
) =>
  updateState(context, checkoutsFile, ({ checkouts }) => ({
    checkouts: { ...checkouts, [root]: change(checkouts[root] ?? {}) },
  }));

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
  const { root } = await openCheckout(context);
  const before = {
    defaults: readDefaults(context),
    checkout: readState(context, checkoutsFile).checkouts[root] ?? {},
  };
  const valueIn = ({ defaults, checkout }: typeof before, of: Key | CheckoutKey) =>
    isOfCheckout(of) ? [checkout[of] ?? []].flat().join("\n") || null : defaults[of];
  if (!clear && value === undefined) {
    const data = { action: "show" as const, ...before, changed: null, dryRun };
    if (key) return { data, raw: valueIn(before, key)?.concat("\n") ?? "" };
    return { data, hint: "Set one with `sentry cli defaults <key> <value>`." };
  }

  const change = !key
    ? { org: null, project: null, url: null }
    : isOfCheckout(key)
      ? undefined
      : value === undefined
        ? { [key]: null }
        : readValue(key, value);
  const changeCheckout = (old: CheckoutDefaults) =>
    !key ? {} : isOfCheckout(key) ? withCheckoutValue(context, old, key, value) : old;
  const after = { defaults: { ...before.defaults, ...change }, checkout: changeCheckout(before.checkout) };
  if (!dryRun) {
    if (!key) await confirmDestructive(context, flags, "Clear all stored defaults?");
    if (change) await store(context, change);
    if (!isDeepStrictEqual(after.checkout, before.checkout))
      await storeForCheckout(context, root, changeCheckout);
  }
  const changed = key ? { key, previousValue: valueIn(before, key), newValue: valueIn(after, key) } : null;
  return { data: { action: !key ? "clear-all" : clear ? "clear" : "set", ...after, changed, dryRun } };
}
