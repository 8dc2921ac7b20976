import { createHash } from "node:crypto";
import { chmodSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { CliError } from "../../../lib/base/errors.ts";
import { writeAtomically } from "../../../lib/base/files.ts";
import type { Context } from "../../../lib/command/context.ts";
import { buildFolder, findMap, findScripts, type Selection } from "./discover.ts";
import { fromDataUrl, hasSourceText, parseMap, stampMap, toDataUrl } from "./map.ts";
import { findDebugId, findMapUrl, normalizeId, withDebugId, withMapUrl } from "./script.ts";

type Content = { bytes: Buffer; changed: boolean };

/** A script and its map as they are to be. An inline map has no path. */
type Pair = {
  script: Content & { path: string };
  map: Content & { path: string | undefined; hasSourceText: boolean };
  debugId: string | undefined;
};

export type Build = { root: string; pairs: Pair[]; unmapped: Array<{ jsPath: string; reason: string }> };

/** The same build gets the same ids on any machine. */
function deriveId(script: Buffer, map: Buffer): string {
  const hex = createHash("sha256").update(script).update(map).digest("hex");
  return [
    hex.slice(0, 8),
    hex.slice(8, 12),
    `4${hex.slice(13, 16)}`,
    `8${hex.slice(17, 20)}`,
    hex.slice(20, 32),
  ].join("-");
}

/** `rewritten` holds the maps that an earlier script has changed, as copies of a script share one. */
function loadMap(root: string, script: string, url: string | undefined, rewritten: Map<string, Buffer>) {
  if (url?.startsWith("data:")) return { path: undefined, bytes: fromDataUrl(url) };
  const found = findMap(root, script, url);
  if ("reason" in found) return found;
  return { path: found.path, bytes: rewritten.get(found.path) ?? readFileSync(found.path) };
}

function readPair(
  root: string,
  path: string,
  inject: boolean,
  rewritten: Map<string, Buffer>,
): Pair | { reason: string } {
  const bytes = readFileSync(path);
  if (bytes.subarray(0, 4).includes(0)) return { reason: "it is not UTF-8" };
  const text = bytes.toString("latin1");
  const found = loadMap(root, path, findMapUrl(text), rewritten);
  if ("reason" in found) return found;

  const map = parseMap(found.bytes, found.path ?? `The map inside ${path}`);
  const pair: Pair = {
    script: { path, bytes, changed: false },
    map: { ...found, changed: false, hasSourceText: hasSourceText(map) },
    debugId: findDebugId(text) ?? normalizeId(map.debug_id ?? map.debugId),
  };
  if (!inject) return pair;

  pair.debugId ??= deriveId(bytes, found.bytes);
  let { script, line } = withDebugId(text, pair.debugId);
  if (script === text && map.debug_id === pair.debugId) return pair;
  const stamped = stampMap(map, pair.debugId, line);
  if (stamped !== map) {
    pair.map = { ...pair.map, bytes: Buffer.from(JSON.stringify(stamped)), changed: true };
    if (found.path) rewritten.set(found.path, pair.map.bytes);
    else script = withMapUrl(script, toDataUrl(pair.map.bytes));
  }
  if (script !== text) pair.script = { path, bytes: Buffer.from(script, "latin1"), changed: true };
  return pair;
}

/** Reads a build and works out its ids, writing nothing: one broken map leaves every file as it was. */
export async function readBuild(
  context: Context,
  directory: string,
  options: Selection & { allowEmpty: boolean; inject: boolean },
): Promise<Build> {
  const root = buildFolder(context.cwd, directory);
  const build: Build = { root, pairs: [], unmapped: [] };
  const rewritten = new Map<string, Buffer>();
  for (const name of findScripts(context.cwd, root, options)) {
    context.ui.status(`Reading ${name}`);
    const jsPath = join(root, name);
    const pair = readPair(root, jsPath, options.inject, rewritten);
    if ("reason" in pair) build.unmapped.push({ jsPath, reason: pair.reason });
    else build.pairs.push(pair);
    // Lets the spinner turn, and Ctrl+C through.
    await setImmediate();
    context.signal.throwIfAborted();
  }
  if (build.pairs.length > 0 || options.allowEmpty) return build;

  const [first] = build.unmapped;
  throw new CliError(
    "invalid_value",
    first
      ? `No script in ${root} can be paired with a source map. For ${first.jsPath}, ${first.reason}.`
      : `There is no script (${options.ext}) in ${root}.`,
    "Turn on source maps in your bundler and name the folder that holds both, or add --allow-empty.",
  );
}

/** A map goes before its script, so a script that has its id always has its moved map too. */
export function writeBuild({ pairs }: Build): void {
  for (const { path, bytes, changed } of pairs.flatMap(({ script, map }) => [map, script])) {
    if (!path || !changed) continue;
    const { mode } = statSync(path);
    writeAtomically(path, bytes, { durable: false });
    chmodSync(path, mode);
  }
}
