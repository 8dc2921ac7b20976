import { posix } from "node:path";
import { CliError } from "../../../lib/base/errors.ts";
import { relativePath } from "../../../lib/base/folders.ts";
import type { Entry } from "./archive.ts";
import type { Build } from "./inject.ts";

export type Naming = { urlPrefix: string; stripPrefix: string | undefined; stripCommonPrefix: boolean };

export type Artifact = {
  name: string;
  url: string;
  type: "minified_source" | "source_map";
  headers: Record<string, string>;
  bytes: Buffer;
};

/** A ZIP counts its entries in 16 bits, and one of them is the manifest. */
const MOST_FILES = 0xffff - 2;

function commonFolder([first = "", ...others]: readonly string[]): string {
  let folder = first.slice(0, first.lastIndexOf("/") + 1);
  while (!others.every((path) => path.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  return folder;
}

/** Each script and map once, under the URL at which it is served. An inline map becomes a file of its own. */
export function listArtifacts({ root, pairs }: Build, naming: Naming): Artifact[] {
  const files = pairs.flatMap(({ script, map, debugId }) => {
    const name = relativePath(root, script.path);
    const mapName = map.path ? relativePath(root, map.path) : `${name}.map`;
    const headers: Record<string, string> = debugId ? { "debug-id": debugId } : {};
    const link = { Sourcemap: posix.relative(`/${posix.dirname(name)}`, `/${mapName}`) };
    return [
      { name, type: "minified_source" as const, headers: { ...headers, ...link }, bytes: script.bytes },
      { name: mapName, type: "source_map" as const, headers, bytes: map.bytes },
    ];
  });
  const stripped = naming.stripCommonPrefix
    ? commonFolder(files.map(({ name }) => name))
    : (naming.stripPrefix ?? "").replace(/^\.?\//, "").replace(/[^/]$/, "$&/");
  const prefix = naming.urlPrefix.replace(/[^/]$/, "$&/");
  return [...new Map(files.map((file) => [file.name, file])).values()].map((file) => ({
    ...file,
    url: prefix + file.name.slice(file.name.startsWith(stripped) ? stripped.length : 0),
  }));
}

/** The artifacts and their manifest, as a bundle holds them. */
export function bundleEntries(
  artifacts: readonly Artifact[],
  about: Record<string, string | undefined>,
): Entry[] {
  if (artifacts.length > MOST_FILES) {
    throw new CliError(
      "invalid_value",
      `A bundle holds at most ${MOST_FILES} files, and this one has ${artifacts.length}.`,
      "Upload one subfolder at a time.",
    );
  }
  const entries = artifacts.map(({ name, bytes, ...info }) => ({ filename: `_/_/${name}`, bytes, info }));
  const manifest = {
    ...about,
    files: Object.fromEntries(entries.map(({ filename, info }) => [filename, info])),
  };
  return [...entries, { filename: "manifest.json", bytes: Buffer.from(JSON.stringify(manifest)) }];
}
