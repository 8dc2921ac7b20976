import { join, posix } from "node:path";
import { decodeText } from "../base/files.ts";
import { foldersOf } from "../base/folders.ts";
import { isRecord, parseJson } from "../base/json.ts";
import { MANIFEST } from "./file-kinds.ts";
import { readSmallFile } from "./source-files.ts";

/** A file's text, which is empty if it cannot be read. */
export type Read = (file: string) => string;

/** Paths are relative to the root. */
export type Repository = { files: { has(path: string): boolean }; read: Read };

export function textReader(root: string): Read {
  return (file) => {
    const bytes = readSmallFile(join(root, file));
    return typeof bytes === "string" ? "" : decodeText(bytes);
  };
}

export type Ecosystem = {
  language: string;
  manifest: RegExp;
  /** The tool that a folder's manifest names. */
  declared?(read: Read): string | undefined;
  /** Files that only one tool writes or reads. The nearest folder that names a tool, either way, decides. */
  locks?: Record<string, string>;
  tool?: string;
  /** The patterns of a workspace's members, or none where the folder is no workspace. */
  members?(root: string, repository: Repository): string[];
  notable: string;
};

function declaredInPackageJson(read: Read): string | undefined {
  const json = parseJson(read("package.json"));
  if (!isRecord(json)) return undefined;
  const [engine] = isRecord(json.devEngines) ? [json.devEngines.packageManager].flat() : [];
  const named = json.packageManager ?? (isRecord(engine) && engine.name);
  return typeof named === "string" ? /^\w+/.exec(named)?.[0] : undefined;
}

/** The first whose manifest fits a file's name is the one. */
export const ECOSYSTEMS: Ecosystem[] = [
  {
    language: "JavaScript",
    manifest: /^(package\.json|deno\.jsonc?)$/,
    declared: declaredInPackageJson,
    locks: {
      "pnpm-lock.yaml": "pnpm",
      "pnpm-workspace.yaml": "pnpm",
      "yarn.lock": "yarn",
      "bun.lock": "bun",
      "bun.lockb": "bun",
      "package-lock.json": "npm",
      "npm-shrinkwrap.json": "npm",
      ".yarnrc.yml": "yarn",
      "deno.lock": "deno",
      "deno.json": "deno",
      "deno.jsonc": "deno",
    },
    tool: "npm",
    members: javaScriptMembers,
    notable: `next @sveltejs/kit @remix-run/react nuxt react-native expo @angular/core vue svelte astro solid-js react
      react-router electron @nestjs/core express fastify koa hono wrangler vite webpack typescript pino winston
      node-cron cron bullmq openai @anthropic-ai/sdk @google/genai ai langchain`,
  },
  {
    language: "Python",
    manifest: /^(pyproject\.toml|requirements[\w.-]*\.txt|Pipfile|setup\.(py|cfg))$/,
    declared: (read) => /^\[+tool\.(uv|poetry|pdm|pixi)\b/m.exec(read("pyproject.toml"))?.[1],
    locks: { "uv.lock": "uv", "poetry.lock": "poetry", "pdm.lock": "pdm", Pipfile: "pipenv" },
    tool: "pip",
    members: uvMembers,
    notable: "django fastapi flask starlette aiohttp celery rq apscheduler loguru openai anthropic langchain",
  },
  {
    language: "Go",
    manifest: /^go\.mod$/,
    tool: "go",
    notable: "gin-gonic/gin labstack/echo gofiber/fiber go-chi/chi robfig/cron",
  },
  {
    language: "Ruby",
    manifest: /^Gemfile$/,
    tool: "bundler",
    notable: "rails sinatra sidekiq resque delayed_job whenever",
  },
  {
    language: "PHP",
    manifest: /^composer\.json$/,
    tool: "composer",
    notable: "laravel/framework symfony/framework-bundle",
  },
  { language: "Rust", manifest: /^Cargo\.toml$/, tool: "cargo", notable: "actix-web axum tracing" },
  { language: "Elixir", manifest: /^mix\.exs$/, tool: "mix", notable: "phoenix oban" },
  { language: "Dart", manifest: /^pubspec\.yaml$/, tool: "pub", notable: "flutter" },
  {
    language: "JVM",
    manifest: /^(pom\.xml|build\.gradle(\.kts)?|build\.sbt)$/,
    locks: { "pom.xml": "maven", "build.gradle": "gradle", "build.gradle.kts": "gradle", "build.sbt": "sbt" },
    notable: "android springframework",
  },
  { language: ".NET", manifest: /\.[cf]sproj$/, tool: "dotnet", notable: "Sdk.Web UseMaui" },
  { language: "Swift", manifest: /^(Package\.swift|Podfile|project\.pbxproj)$/, notable: "iphoneos macosx" },
  { language: "another language", manifest: MANIFEST, notable: "" },
];

function javaScriptMembers(root: string, { files, read }: Repository): string[] {
  const [pnpm, manifest] = [posix.join(root, "pnpm-workspace.yaml"), posix.join(root, "package.json")];
  let listed: unknown;
  if (files.has(pnpm)) {
    // Few projects get here, and the others need not wait for the parser to load.
    const { isSeq, parseDocument } = require("yaml") as typeof import("yaml");
    // To YAML a lone CR ends a line, but not to this parser.
    const settings = parseDocument(read(pnpm).replace(/\r\n?/g, "\n"));
    const packages = settings.get("packages");
    // An empty file takes in every package.
    listed = isSeq(packages) ? packages.toJSON() : !settings.contents && ["**"];
  } else {
    const json = parseJson(read(manifest));
    const workspaces = isRecord(json) && json.workspaces;
    listed = isRecord(workspaces) ? workspaces.packages : workspaces;
  }
  return Array.isArray(listed) ? listed.filter((each) => typeof each === "string") : [];
}

function uvMembers(root: string, { files, read }: Repository): string[] {
  const manifest = posix.join(root, "pyproject.toml");
  const table = files.has(manifest)
    ? read(manifest)
        .split(/^\[/m)
        .find((each) => each.startsWith("tool.uv.workspace]"))
    : undefined;
  const listed = (key: string) =>
    new RegExp(String.raw`^${key} *= *\[([^\]]*)`, "m")
      .exec(table ?? "")?.[1]
      ?.match(/(?<=["'])[^"',\s]+(?=["'])/g) ?? [];
  return [...listed("members"), ...listed("exclude").map((pattern) => `!${pattern}`)];
}

/** The folder above that lists this one as a member of its workspace. */
function workspaceOf(folder: string, { members }: Ecosystem, repository: Repository): string | undefined {
  return [".", ...foldersOf(folder)].findLast((root) => {
    const patterns = folder === "." || !members ? [] : members(root, repository);
    if (patterns.length === 0) return false;
    const { minimatch } = require("minimatch") as typeof import("minimatch");
    const fits = (pattern: string) =>
      minimatch(posix.relative(root, folder), pattern.replace(/^!?(\.\/)?|\/$/g, ""));
    // As in .gitignore, the last pattern that fits decides.
    return patterns.findLast(fits)?.startsWith("!") === false;
  });
}

export function packageManagerOf(
  folder: string,
  ecosystem: Ecosystem,
  repository: Repository,
): string | undefined {
  const { declared, locks = {}, tool } = ecosystem;
  const namedIn = (place: string) =>
    declared?.((file) => repository.read(posix.join(place, file))) ??
    Object.entries(locks).find(([lock]) => repository.files.has(posix.join(place, lock)))?.[1];
  const own = namedIn(folder);
  if (!own) return folder === "." ? tool : packageManagerOf(posix.dirname(folder), ecosystem, repository);
  // A member is installed from its workspace's root, so a lock file of its own is a stray.
  const workspace = workspaceOf(folder, ecosystem, repository);
  return (workspace && namedIn(workspace)) || own;
}
