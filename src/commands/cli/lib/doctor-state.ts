import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fingerprint } from "../../../lib/account/token.ts";
import { messageOf } from "../../../lib/base/errors.ts";
import { readTextFile, writeAtomically } from "../../../lib/base/files.ts";
import { parseJson } from "../../../lib/base/json.ts";
import type { Context } from "../../../lib/command/context.ts";
import { Account, accountsFile, isSameAccount } from "../../../lib/state/accounts.ts";
import { CheckoutDefaults, checkoutsFile } from "../../../lib/state/checkouts.ts";
import { defaultsFile } from "../../../lib/state/defaults.ts";
import {
  lockState,
  parseState,
  type StateFile,
  stateFolder,
  statePath,
  writeState,
} from "../../../lib/state/store.ts";
import { plural } from "../../../lib/terminal/values.ts";

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
// A number counts only if something follows it, as the text may have been cut inside it.
const PAIR = new RegExp(String.raw`"(\w+)"\s*:\s*(${STRING}|\d+(?=[\s,}]))[\s,]*`, "g");
const FLAT_ENTRY = new RegExp(String.raw`(${STRING})\s*:\s*(\{(?:${STRING}|[^"{}])*\})`, "g");

/**
 * The flat objects that can still be read in damaged JSON. Only pairs that stand next to each other
 * are taken together, so that a token is never joined with the host of another account.
 */
export function salvageRecords(text: string): Array<Record<string, unknown>> {
  const records: Array<Array<[string, unknown]>> = [];
  let end = -1;
  for (const { 0: pair, 1: key = "", 2: value = "", index } of text.matchAll(PAIR)) {
    if (index !== end || records.at(-1)?.some(([seen]) => seen === key)) records.push([]);
    records.at(-1)?.push([key, parseJson(value)]);
    end = index + pair.length;
  }
  return records.map((pairs) => Object.fromEntries(pairs));
}

/** Something wrong with the state folder. `repair` resolves to what it did. */
export type Flaw = { problem: string; repair(): Promise<string> | string };

/** What a process that was killed while saving leaves behind: a draft, or its claim on a lock. */
const LEFTOVER = /^(?!config\.json)[\w-]+\.json\.([a-z\d]+\.tmp|lock\.\d+@.+)$/;
const MAX_SAVE_TIME = 60_000;

function salvageAccounts(text: string): { accounts: Account[] } {
  const found = salvageRecords(text).flatMap(
    (record) => Account.safeParse({ id: fingerprint(String(record.token)), ...record }).data ?? [],
  );
  return {
    accounts: found.filter((account) => found.find((each) => isSameAccount(each, account)) === account),
  };
}

function salvageDefaults(text: string): { defaults: Record<string, string> } {
  const pairs = salvageRecords(text).flatMap((record) => Object.entries(record));
  return {
    defaults: Object.fromEntries(
      pairs.flatMap(([key, value]) => (typeof value === "string" ? [[key, value]] : [])),
    ),
  };
}

/** Only whole entries, so that no grant can pass to another checkout. */
function salvageCheckouts(text: string): { checkouts: Record<string, CheckoutDefaults> } {
  const entries = [...text.matchAll(FLAT_ENTRY)].flatMap(([, path = "", body = ""]) => {
    const { data } = CheckoutDefaults.safeParse(parseJson(body));
    return data ? [[String(parseJson(path)), data] as const] : [];
  });
  return { checkouts: Object.fromEntries(entries) };
}

function damage<T>(
  context: Context,
  file: StateFile<T>,
  salvage: (text: string) => T,
  count: (state: T) => string,
): Flaw[] {
  const path = statePath(context, file);
  const damagedText = () => {
    const text = readTextFile(path);
    return text !== undefined && !parseState(path, text, file) ? text : undefined;
  };
  const repair = () => {
    const text = damagedText();
    if (text === undefined) return "Another process has replaced it.";
    const copy = `${path}.damaged-${context.now()}`;
    writeAtomically(copy, readFileSync(path));
    const state = salvage(text);
    writeState(context, file, state);
    return `Recovered ${count(state)}, and kept a copy as ${copy}.`;
  };
  if (damagedText() === undefined) return [];
  return [{ problem: `${file.name} is damaged.`, repair: () => lockState(context, file, repair) }];
}

function permissionFlaws(context: Context): Flaw[] {
  const path = statePath(context, accountsFile);
  const stats = statSync(path, { throwIfNoEntry: false });
  // Windows has no POSIX permission bits.
  if (context.platform === "win32" || !stats?.isFile() || (stats.mode & 0o077) === 0) return [];
  const repair = () => {
    chmodSync(path, 0o600);
    return "Made it private.";
  };
  return [{ problem: `${accountsFile.name} is open to other users.`, repair }];
}

function leftovers(context: Context, folder: string): Flaw[] {
  const isOld = (path: string) =>
    context.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Number.NaN) > MAX_SAVE_TIME;
  const paths = readdirSync(folder)
    .filter((name) => LEFTOVER.test(name))
    .map((name) => join(folder, name))
    .filter(isOld);
  const repair = () => {
    for (const path of paths) rmSync(path, { recursive: true, force: true });
    return "Cleaned up.";
  };
  return paths.length > 0
    ? [{ problem: `Interrupted saves left ${plural(paths.length, "file")} behind.`, repair }]
    : [];
}

/** The caches are not looked at: a damaged one is ignored, and replaced by the next look-up. */
export function findFlaws(context: Context): Flaw[] {
  const folder = stateFolder(context);
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  return [
    ...permissionFlaws(context),
    ...damage(context, accountsFile, salvageAccounts, ({ accounts }) => plural(accounts.length, "account")),
    ...damage(context, defaultsFile, salvageDefaults, ({ defaults }) =>
      plural(Object.keys(defaults).length, "default"),
    ),
    ...damage(
      context,
      checkoutsFile,
      salvageCheckouts,
      ({ checkouts }) => `the settings of ${plural(Object.keys(checkouts).length, "checkout")}`,
    ),
    ...leftovers(context, folder),
  ];
}

/** Why nothing can be saved in the state folder, if that is so. Only a real write shows a full disk. */
export function writeProblem(context: Context): string | undefined {
  const probe = statePath(context, { name: "probe.json" });
  try {
    writeAtomically(probe, "{}", { durable: false });
    rmSync(probe, { force: true });
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
