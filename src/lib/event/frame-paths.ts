// What the path of a frame means on its platform, before any checkout is looked at.

import type { Frame } from "./frames.ts";

export type Located = Pick<Frame, "filename" | "absPath" | "module" | "inApp">;

/** Code that belongs to a runtime, or to the browser. */
const BUILT_IN = /^(node|bun|ext|dart|jar|jrt|org-dartlang-sdk|[\w-]+-extension):|^<(frozen|internal)/;

/** Where package managers and toolchains keep other people's code, and a project never keeps its own. */
const INSTALLED = new RegExp(
  `/(${[
    "node_modules|bower_components|jspm_packages|(site|dist)-packages|__pypackages__|[^/]+\\.egg",
    "\\.(git|cargo|rustup|m2|gradle|ivy2|nuget|pub-cache|yarn|pnpm|pnpm-store|npm|bun|deno|gem|bundle|composer)",
    "\\.(hex|cpan|conan2?|cache|venv|tox|stack|cabal|opam|julia|luarocks|vite)",
    "registry/src|(git|\\.build|SourcePackages|Carthage)/checkouts|Pub/Cache|pkg/mod|vcpkg(_installed)?|PackageCache",
    "rustc/[\\da-f]+|lib(64)?/(python[\\d.]*|ruby|rustlib|go[\\d.-]*|erlang|elixir|jvm)|Python\\d+/Lib",
    "usr/(local/)?(go|include|share/(php|perl\\d*|nodejs|javascript|gocode|cargo))|(libexec|toolcache/go/[^/]+/[^/]+)/src|nix/store",
    "opt/homebrew|usr/local/(Cellar|Caskroom|opt)|scoop/apps|chocolatey/lib|snap/[^/]+/(\\d+|current)|(ana|mini)?conda\\d?/(pkgs|envs)",
    // A hidden folder in a home is a tool's own store, but for the checkouts that it keeps.
    "(root|(home|Users)/[^/]+)/\\.[^/]+(?!/(workspace|worktrees|builds?)/)",
    // A folder that bears a version: Go's modules, gems, and what a CDN serves.
    "[^/]+@v?\\d+\\.\\d[^/]*|gems/[^/]+-(\\d+\\.\\d[^/]*|[\\da-f]{12})",
  ].join("|")})/`,
  "i",
);

/** Holds other people's code at the top of a package, but may be a word of the app's own further down. */
export const VENDOR_FOLDER = /^(_?vendor(ed)?|_?deps|Pods|third[_-]?party|external)$/;

export const isInstalled = (path: string) => INSTALLED.test(`/${path.replaceAll("\\", "/")}`);

export function isOthersCode({ absPath, filename }: Located): boolean {
  return [absPath, filename].some((path) => path && (BUILT_IN.test(path) || isInstalled(path)));
}

function decodeEscapes(escapes: string): string {
  return Buffer.from(escapes.replaceAll("%", ""), "hex").toString();
}

/** `isAbsolute` means that the first names may be those of the machine that ran the code. */
export type FramePath = { names: string[]; isAbsolute: boolean; scheme?: string };

/** Render calls a project's top folder `src`. */
const ON_RENDER = "/opt/render/project/src/";

/** The names in a path or URL, without scheme, drive, query, dot segments or a bundler's prefix. */
export function parseFramePath(path: string): FramePath {
  const scheme = /^([\w-]+):\/\//.exec(path)?.[1];
  const bare = scheme ? path.replace(/^[\w-]+:\/\/[^/]*|[?#].*$/g, "") : path;
  const decoded = scheme ? bare.replace(/(%[\da-f]{2})+/gi, decodeEscapes) : bare;
  const all = decoded
    .replace(ON_RENDER, "/_/")
    .split(/[\\/]/)
    .filter((name) => !/^(~|[a-z]:|)$/i.test(name));
  const start = all.findLastIndex((name) => [".", "..", "[project]"].includes(name)) + 1;
  return { names: all.slice(start), isAbsolute: start === 0 && /^([a-z]:)?[\\/]/i.test(decoded), scheme };
}

/** The paths that a class may have below a source folder. Kotlin calls the class of a file's functions `FileKt`. */
export function pathsOfClass(name: string, filename: string | null | undefined): string[][] {
  const folders = name.replace(/\$.*/, "").split(".");
  const type = folders.pop() ?? "";
  const guesses = ["java", "kt", "scala", "groovy"].map((ending) => `${type}.${ending}`);
  const files = filename?.includes(".") ? [filename] : [...guesses, type.replace(/Kt$/, ".kt")];
  return files.map((file) => [...folders, file]);
}
