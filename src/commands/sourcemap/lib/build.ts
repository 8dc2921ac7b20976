import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { setImmediate } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { CliError, hasCode } from "../../../lib/base/errors.ts";
import type { Context } from "../../../lib/command/context.ts";
import type { Listed, Listing } from "./discover.ts";
import { createDrafts, type Drafts } from "./drafts.ts";
import { deriveId, injectId } from "./inject.ts";
import { fromDataUrl, idOfMap, lacksSourceText, parseMap, type SourceMap } from "./map.ts";
import { findMap, guessMaps, type Linked } from "./pairing.ts";
import { findDebugId, findMapUrl, isBytecode, isRamBundle } from "./script.ts";
import { validateMap } from "./validate.ts";

/** What is known of a script once its bytes have been let go. It has a map, or the reason why not. */
export type Script = Linked & {
  debugId: string | undefined;
  changed: boolean;
  /** An inline map has no path. */
  map?: { path: string | undefined; name: string; changed: boolean; lacksSourceText: boolean };
  reason?: string;
};

export type Build = Omit<Listing, "scripts"> & { scripts: Script[] };

type Options = {
  inject: boolean;
  allowEmpty: boolean;
  dryRun?: boolean;
  allFiles?: boolean;
  validate?: boolean;
  decompress?: boolean;
  /** The map of every script, whatever it names. */
  onlyMap?: Listed;
};

/** `ids` has each map that a script has taken, as copies of a script share one. */
type Reading = Options & { drafts: Drafts; ids: Map<string, string | undefined> };
type Choice = (Listed & { isGuess?: true }) | { reason: string };
type Loaded = { path: string | undefined; name: string; bytes: Buffer; content: SourceMap };

export function readBuilt(path: string, { decompress }: { decompress?: boolean }): Buffer {
  const bytes = readFileSync(path);
  return decompress && bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes;
}

function loadMap(script: Linked, choice: Choice | undefined, reading: Reading): Loaded | { reason: string } {
  if (choice && "reason" in choice) return choice;
  const bytes = choice
    ? readBuilt(reading.drafts.latest(choice.path), reading)
    : fromDataUrl(script.url ?? "");
  const label = choice?.path ?? `The map inside ${script.path}`;
  try {
    const content = parseMap(bytes, label);
    // A main.map may well be that of main.css.
    const kind = choice?.isGuess && typeof content.file === "string" && extname(content.file);
    if (kind && kind !== extname(script.path)) return { reason: "it has no source map" };
    if (reading.validate) validateMap(content, label);
    return { path: choice?.path, name: choice?.name ?? `${script.name}.map`, bytes, content };
  } catch (error) {
    const isTolerated = !reading.validate && (choice?.isGuess || (reading.allFiles && !reading.inject));
    if (!isTolerated || !hasCode(error, "invalid_value")) throw error;
    return { reason: error.message.replace(/\.$/, "") };
  }
}

/** `choose` is asked for the map unless that is inline. Without `isLastTry`, a script that has none is left alone. */
function readScript(
  file: Listed,
  choose: (script: Linked) => Choice,
  reading: Reading,
  isLastTry: boolean,
): Script {
  const bytes = readBuilt(file.path, reading);
  const unread = { ...file, url: undefined, debugId: undefined, changed: false };
  if (bytes.subarray(0, 4).includes(0)) return { ...unread, reason: "it is not UTF-8" };
  if (isRamBundle(bytes)) {
    const hint = "Build a plain or a Hermes bundle, or leave this one out with --ignore.";
    throw new CliError("invalid_value", `${file.path} is a RAM bundle, which is not supported.`, hint);
  }
  if (isBytecode(bytes) && reading.inject) return { ...unread, reason: "it is Hermes bytecode" };
  const text = bytes.toString("latin1");
  const url = findMapUrl(text);
  const isInline = url?.startsWith("data:") && !reading.onlyMap;
  const found = loadMap({ ...file, url }, isInline ? undefined : choose({ ...file, url }), reading);
  const map = "reason" in found ? undefined : found;

  const known = findDebugId(text) ?? reading.ids.get(map?.path ?? "") ?? (map && idOfMap(map.content));
  const injects = reading.inject && (map || (reading.allFiles && isLastTry));
  const debugId = injects ? (known ?? deriveId(bytes, map?.bytes)) : known;
  const fresh = injects && debugId ? injectId(text, map && { ...map, isInline: !map.path }, debugId) : {};
  if (map?.path) reading.ids.set(map.path, debugId);
  // A map goes before its script, so a script that has its id always has its moved map too.
  if (!reading.dryRun && fresh.map && map?.path) reading.drafts.write(map.path, fresh.map);
  if (!reading.dryRun && fresh.script) reading.drafts.write(file.path, fresh.script);

  // The whole of an inline address would keep the map in memory.
  const script = { ...file, url: isInline ? "data:" : url, debugId, changed: Boolean(fresh.script) };
  if ("reason" in found) return { ...script, reason: found.reason };
  const { path, name, content } = found;
  return {
    ...script,
    map: { path, name, changed: Boolean(fresh.map), lacksSourceText: lacksSourceText(content) },
  };
}

function nothingFound({ scripts: [first], directory, extensions }: Build): CliError {
  return new CliError(
    "invalid_value",
    first
      ? `No script in ${directory} can be paired with a source map. For ${first.path}, ${first.reason}.`
      : `There is no script (${extensions}) in ${directory}.`,
    "Turn on source maps in your bundler and name the folder that holds both, or add --allow-empty.",
  );
}

async function readScripts(context: Context, listing: Listing, reading: Reading): Promise<Script[]> {
  const scripts = new Map<string, Script>();
  async function read(file: Listed, choose: (script: Linked) => Choice, isLastTry: boolean): Promise<void> {
    context.ui.status(`Reading ${file.name}`);
    scripts.set(file.path, readScript({ path: file.path, name: file.name }, choose, reading, isLastTry));
    // Lets the spinner turn, and Ctrl+C through.
    await setImmediate();
    context.signal.throwIfAborted();
  }
  const expected = (script: Linked) => reading.onlyMap ?? findMap(listing, script);
  for (const file of listing.scripts) await read(file, expected, false);

  const unpaired = [...scripts.values()].filter(({ map }) => !map);
  const guesses = guessMaps(
    unpaired,
    listing.maps.filter(({ path }) => !reading.ids.has(path)),
  );
  for (const script of unpaired) {
    const guess = guesses.get(script);
    if (guess) await read(script, () => ({ ...guess, isGuess: true }), true);
    else if (reading.allFiles && reading.inject) await read(script, expected, true);
  }
  return [...scripts.values()];
}

/** Pairs scripts with maps, and with `inject` gives them ids, one pair in memory at a time. One broken map leaves every file as it was. */
export async function processBuild(context: Context, listing: Listing, options: Options): Promise<Build> {
  const drafts = createDrafts();
  try {
    const build = {
      ...listing,
      scripts: await readScripts(context, listing, { ...options, drafts, ids: new Map() }),
    };
    const isEmpty = options.allFiles
      ? build.scripts.length + build.maps.length === 0
      : !build.scripts.some(({ map }) => map);
    if (isEmpty && !options.allowEmpty) throw nothingFound(build);
    drafts.commit();
    return build;
  } finally {
    drafts.discard();
  }
}

/** The scripts without a map, as a result lists them. */
export function listUnmapped({ scripts }: Build) {
  return scripts.flatMap(({ path, reason, debugId, changed }) =>
    reason ? [{ jsPath: path, reason, ...(debugId && { debugId, injected: changed }) }] : [],
  );
}
