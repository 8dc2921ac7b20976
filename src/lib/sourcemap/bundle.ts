import { posix } from "node:path";
import { promisify } from "node:util";
import { crc32, deflateRaw } from "node:zlib";
import { Zip, type ZipInputFile } from "fflate";
import { CliError } from "../command/errors.ts";
import { relativePath } from "../state/folders.ts";
import type { Build } from "./inject.ts";
import { inParallel } from "./parallel.ts";

export type Naming = { urlPrefix: string; stripPrefix: string | undefined; stripCommonPrefix: boolean };

export type Artifact = {
  name: string;
  url: string;
  type: "minified_source" | "source_map";
  headers: Record<string, string>;
  bytes: Buffer;
};

/** "SYSB", then the format's version as a little-endian 32-bit number. */
const HEADER = Buffer.from("SYSB\x02\0\0\0", "latin1");
/** A fixed date makes the same build the same bytes, which Sentry then has already. */
const DATE = new Date(2000, 0, 1);
/** A ZIP counts its entries in 16 bits, and one of them is the manifest. */
const MOST_FILES = 0xffff - 2;
const THREADS = 4;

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

/** Sentry reads the ZIP's offsets from the start of the whole file, header included. */
function withHeader(zip: readonly Uint8Array[]): Buffer {
  const bundle = Buffer.concat([HEADER, ...zip]);
  const move = (at: number) => bundle.writeUInt32LE(bundle.readUInt32LE(at) + HEADER.length, at);
  const end = bundle.length - 22;
  move(end + 16);
  // Each entry of the central directory is 46 bytes and a name.
  for (let at = bundle.readUInt32LE(end + 16); at < end; at += 46 + bundle.readUInt16LE(at + 28))
    move(at + 42);
  return bundle;
}

/** Packs artifacts and their manifest as Sentry's source bundle. */
export async function packBundle(
  artifacts: readonly Artifact[],
  about: Record<string, string | undefined>,
): Promise<Buffer> {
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
  const contents = [...entries, { filename: "manifest.json", bytes: Buffer.from(JSON.stringify(manifest)) }];

  const parts: Uint8Array[] = [];
  const zip = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part);
  });
  // The system's zlib compresses on other threads, and the ZIP keeps the order in which files were added.
  await inParallel(contents, THREADS, async ({ filename, bytes }) => {
    const file: ZipInputFile = {
      filename,
      size: bytes.length,
      crc: crc32(bytes),
      compression: 8,
      mtime: DATE,
    };
    zip.add(file);
    file.ondata?.(null, await promisify(deflateRaw)(bytes), true);
  });
  zip.end();
  return withHeader(parts);
}
