import { posix } from "node:path";
import { CliError } from "../../../lib/base/errors.ts";
import type { Build } from "./build.ts";
import { commonFolder } from "./sources.ts";

export type Naming = {
  urlPrefix: string;
  urlSuffix: string | undefined;
  stripPrefix: string | undefined;
  stripCommonPrefix: boolean;
  noSourcemapReference: boolean;
  allFiles: boolean;
};

/** A file of the bundle, which stays on disk until it is packed. */
export type Artifact = {
  path: string;
  name: string;
  url: string;
  type: "minified_source" | "source_map";
  debugId: string | undefined;
  /** A script's map, relative to the script's URL. */
  sourcemap?: string | undefined;
  /** The map is inside the script at `path`. */
  isInline?: boolean;
  /** The map has been read, and every source has its text. */
  isComplete?: boolean;
};

/** A ZIP counts its entries in 16 bits, and one of them is the manifest. */
const MOST_FILES = 0xffff - 2;

/** An inline map becomes a file of its own, unless the files are to be sent just as they were found. */
function chooseFiles(
  { scripts, maps, extensions }: Build,
  { allFiles }: Naming,
): Array<Omit<Artifact, "url">> {
  const files = scripts.flatMap(({ path, name, map, debugId }): Array<Omit<Artifact, "url">> => {
    const script = { path, name, type: "minified_source" as const, debugId };
    if (!map || (allFiles && !map.path)) return allFiles ? [script] : [];
    const sourcemap = posix.relative(`/${posix.dirname(name)}`, `/${map.name}`);
    const known = { isInline: !map.path, isComplete: !map.lacksSourceText };
    return [
      { ...script, sourcemap },
      { path: map.path ?? path, name: map.name, type: "source_map", debugId, ...known },
    ];
  });
  const spare = allFiles && extensions.includes(".map") ? maps : [];
  const distinct = new Map(files.map((file) => [`${file.type} ${file.path}`, file]));
  const unpaired = spare.filter(({ path }) => !distinct.has(`source_map ${path}`));
  return [
    ...distinct.values(),
    ...unpaired.map((map) => ({ ...map, type: "source_map" as const, debugId: undefined })),
  ];
}

/** Each script and map once, under the URL at which it is served. */
export function listArtifacts(build: Build, naming: Naming): Artifact[] {
  const files = chooseFiles(build, naming);
  if (files.length > MOST_FILES) {
    throw new CliError(
      "invalid_value",
      `A bundle holds at most ${MOST_FILES} files, and this one has ${files.length}.`,
      "Upload one subfolder at a time.",
    );
  }
  const stripped = naming.stripCommonPrefix
    ? commonFolder(files.map(({ name }) => name))
    : (naming.stripPrefix ?? "").replace(/^\.?\//, "").replace(/[^/]$/, "$&/");
  const [prefix, suffix] = [naming.urlPrefix.replace(/[^/]$/, "$&/"), naming.urlSuffix ?? ""];
  return files.map((file) => ({
    ...file,
    url: prefix + file.name.slice(file.name.startsWith(stripped) ? stripped.length : 0) + suffix,
    sourcemap: file.sourcemap && !naming.noSourcemapReference ? file.sourcemap + suffix : undefined,
  }));
}
