// Settings for fixes, so that nothing is typed twice: `sentry cli defaults` for this checkout, then `[fix]` in `.sentryclirc`.

import { parseRcFile } from "../account/rc-file.ts";
import { rcFiles } from "../account/settings.ts";
import { CliError } from "../base/errors.ts";
import { decodeText, readTextFile } from "../base/files.ts";
import { isWithin, relativePath } from "../base/folders.ts";
import type { Context } from "../command/context.ts";
import type { Checkout } from "../git/checkout.ts";
import { readBlobs } from "../git/run.ts";
import { type CheckoutDefaults, checkoutsFile } from "../state/checkouts.ts";
import { readState } from "../state/store.ts";

export type Settings = Omit<CheckoutDefaults, "engine"> & { engine?: "seer" | "local" };

const IN_FILES = ["engine", "test", "check"];

function fromFile(text: string, path: string): CheckoutDefaults {
  const others = new Map<string, string>();
  parseRcFile(text, path, others);
  const entries = [...others].flatMap(([key, value]) =>
    key.startsWith("fix.") ? [[key.slice("fix.".length), value]] : [],
  );
  const [unknown] = entries.find(([key = ""]) => !IN_FILES.includes(key)) ?? [];
  if (!unknown) return Object.fromEntries(entries.filter(([, value]) => value));
  const hint = ["model", "setup", "allow"].includes(unknown)
    ? `No file can set that. Use \`sentry cli defaults ${unknown} <value>\`.`
    : "The keys there are engine, test and check.";
  throw new CliError("configuration", `${path} sets ${unknown} under [fix], where it has no effect.`, hint);
}

export const storedSettings = (context: Context, { root }: Checkout) =>
  readState(context, checkoutsFile).checkouts[root] ?? {};

/** With `base`, a file that this commit has is read from there, so that no change can choose its own test. */
export async function loadFixSettings(
  context: Context,
  checkout: Checkout,
  base?: string,
  changed: readonly string[] = [],
): Promise<Settings> {
  const { root } = checkout;
  const found: CheckoutDefaults[] = [storedSettings(context, checkout)];
  for (const { path } of rcFiles(context)) {
    const inside = isWithin(root, path) ? relativePath(root, path) : undefined;
    const [committed] = base && inside ? await readBlobs(context, root, [`${base}:${inside}`]) : [];
    const text = committed
      ? decodeText(committed)
      : changed.includes(inside ?? "")
        ? undefined
        : readTextFile(path);
    if (text !== undefined) found.push(fromFile(text, path));
  }
  const { engine, ...settings } = Object.assign({}, ...found.reverse()) as CheckoutDefaults;
  if (engine === undefined || engine === "seer" || engine === "local") return { ...settings, engine };
  throw new CliError(
    "configuration",
    `The engine under [fix] in .sentryclirc cannot be "${engine}".`,
    "Give seer or local.",
  );
}
