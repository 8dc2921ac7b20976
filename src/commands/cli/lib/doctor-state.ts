import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fingerprint } from "../../../lib/account/token.ts";
import { messageOf } from "../../../lib/base/errors.ts";
import { readTextFile, writeAtomically } from "../../../lib/base/files.ts";
import type { Context } from "../../../lib/command/context.ts";
import { Account, accountsFile, isSameAccount } from "../../../lib/state/accounts.ts";
import { defaultsFile } from "../../../lib/state/defaults.ts";
import { salvageRecords } from "../../../lib/state/salvage.ts";
import {
  lockState,
  parseState,
  type StateFile,
  stateFolder,
  statePath,
  writeState,
} from "../../../lib/state/store.ts";
import { plural } from "../../../lib/terminal/values.ts";

/** Something wrong with the state folder. `repair` resolves to what it did. */
export type Flaw = { problem: string; repair(): Promise<string> | string };

/** What a process that was killed while saving leaves behind: a draft, or its claim on a lock. */
const LEFTOVER = /^(?!config\.json)[\w-]+\.json\.([a-z\d]+\.tmp|lock\.\d+@.+)$/;
const LONGEST_SAVE = 60_000;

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

function exposure(context: Context): Flaw[] {
  const path = statePath(context, accountsFile);
  const stats = statSync(path, { throwIfNoEntry: false });
  // Windows has no such bits to read.
  if (context.platform === "win32" || !stats?.isFile() || (stats.mode & 0o077) === 0) return [];
  const repair = () => {
    chmodSync(path, 0o600);
    return "Made it private.";
  };
  return [{ problem: `${accountsFile.name} is open to other users.`, repair }];
}

function leftovers(context: Context, folder: string): Flaw[] {
  const isOld = (path: string) =>
    context.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Number.NaN) > LONGEST_SAVE;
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
    ...exposure(context),
    ...damage(context, accountsFile, salvageAccounts, ({ accounts }) => plural(accounts.length, "account")),
    ...damage(context, defaultsFile, salvageDefaults, ({ defaults }) =>
      plural(Object.keys(defaults).length, "default"),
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
