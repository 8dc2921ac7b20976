// What can be known about a repository without asking a model.
import { join, posix } from "node:path";
import { isRecord } from "../../command/fields.ts";
import { readTextFile } from "../../state/files.ts";
import { parseJson } from "../../state/store.ts";

/** A folder with a manifest. Paths are relative to the repository's root. */
export type App = {
  manifest: string;
  language: string;
  packageManager: string | undefined;
  /** Frameworks, and the libraries that call for more than error monitoring. */
  uses: string[];
  sentrySdks: string[];
};

export type Facts = { apps: App[]; initialisedIn: string[] };

type Ecosystem = {
  language: string;
  manifest: RegExp;
  /** Lock files and the tools that write them. The nearest folder that has one decides. */
  locks?: Record<string, string>;
  tool?: string;
  notable: string;
};

const ECOSYSTEMS: Ecosystem[] = [
  {
    language: "JavaScript",
    manifest: /^package\.json$/,
    locks: {
      "pnpm-lock.yaml": "pnpm",
      "pnpm-workspace.yaml": "pnpm",
      "yarn.lock": "yarn",
      "bun.lock": "bun",
      "bun.lockb": "bun",
      "package-lock.json": "npm",
    },
    tool: "npm",
    notable: `next @sveltejs/kit @remix-run/react nuxt react-native expo @angular/core vue svelte astro solid-js react
      react-router electron @nestjs/core express fastify koa hono wrangler vite webpack typescript pino winston
      node-cron cron bullmq openai @anthropic-ai/sdk @google/genai ai langchain`,
  },
  {
    language: "Python",
    manifest: /^(pyproject\.toml|requirements[\w.-]*\.txt|Pipfile|setup\.py)$/,
    locks: { "uv.lock": "uv", "poetry.lock": "poetry", "pdm.lock": "pdm", "Pipfile.lock": "pipenv" },
    tool: "pip",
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
  { language: "JVM", manifest: /^(pom\.xml|build\.gradle(\.kts)?)$/, notable: "android springframework" },
  { language: ".NET", manifest: /\.[cf]sproj$/, tool: "dotnet", notable: "Sdk.Web UseMaui" },
  { language: "Swift", manifest: /^(Package\.swift|Podfile|project\.pbxproj)$/, notable: "iphoneos macosx" },
];

const MOST_APPS = 40;
const MOST_SOURCES = 2000;
const NOT_AN_APP = /(^|\/)(node_modules|vendor|fixtures?|testdata)\//;
const SOURCE = /\.([cm]?[jt]sx?|py|go|rb|php|rs|exs?|dart|java|kt|cs|swift|vue|svelte)$/;
const INITIALISES = /\bsentry\w*(\.|::)(init|start)\b|\bUseSentry\(/i;

function mentions(text: string, name: string): boolean {
  return new RegExp(`(?<![\\w-])${name.replace(/\W/g, "\\$&")}(?![\\w-])`, "i").test(text);
}

function packageManagerOf(folder: string, ecosystem: Ecosystem, files: Set<string>): string | undefined {
  const { locks = {}, tool } = ecosystem;
  const locked = Object.entries(locks).find(([lock]) => files.has(posix.join(folder, lock)))?.[1];
  return locked ?? (folder === "." ? tool : packageManagerOf(posix.dirname(folder), ecosystem, files));
}

function describeApp(manifest: string, text: string, ecosystem: Ecosystem, files: Set<string>): App {
  const { language } = ecosystem;
  const notable = ecosystem.notable.split(/\s+/);
  const packageManager = packageManagerOf(posix.dirname(manifest), ecosystem, files);
  const json = language === "JavaScript" && parseJson(text);
  if (!isRecord(json)) {
    const sentrySdks = [...new Set(text.match(/[\w./-]*sentry[\w./-]*/gi))].slice(0, 10);
    return {
      manifest,
      language,
      packageManager,
      uses: notable.filter((name) => mentions(text, name)),
      sentrySdks,
    };
  }
  const versions = new Map(
    [json.dependencies, json.devDependencies].filter(isRecord).flatMap(Object.entries),
  );
  const withVersion = (name: string) => `${name} ${versions.get(name)}`;
  return {
    manifest,
    language,
    packageManager: /^\w+(?=@)/.exec(String(json.packageManager))?.[0] ?? packageManager,
    uses: [
      ...notable.filter((name) => versions.has(name)).map(withVersion),
      ...(json.type === "module" ? ["ES modules"] : []),
    ],
    sentrySdks: [...versions.keys()].filter((name) => name.startsWith("@sentry/")).map(withVersion),
  };
}

/** `files` are relative to `root`. In a large repository those under `here`, then the shallowest, come first. */
export function findFacts(root: string, here: string, files: readonly string[]): Facts {
  const distance = (file: string) =>
    file.split("/").length + (here && !file.startsWith(`${here}/`) ? 100 : 0);
  const nearest = files.filter((file) => !NOT_AN_APP.test(file)).sort((a, b) => distance(a) - distance(b));
  const all = new Set(files);
  const read = (file: string) => {
    try {
      return readTextFile(join(root, file)) ?? "";
    } catch {
      return "";
    }
  };
  const apps = nearest
    .flatMap((file) =>
      ECOSYSTEMS.filter(({ manifest }) => manifest.test(posix.basename(file))).map((ecosystem) => ({
        file,
        ecosystem,
      })),
    )
    .slice(0, MOST_APPS)
    .map(({ file, ecosystem }) => describeApp(file, read(file), ecosystem, all));
  const initialisedIn = nearest
    .filter((file) => SOURCE.test(file))
    .slice(0, MOST_SOURCES)
    .filter((file) => INITIALISES.test(read(file)));
  return { apps, initialisedIn: initialisedIn.slice(0, 20) };
}
