// What can be known about a repository without asking a model.

import { posix } from "node:path";
import { foldersOf } from "../base/folders.ts";
import { isRecord, parseJson } from "../base/json.ts";
import {
  ECOSYSTEMS,
  type Ecosystem,
  packageManagerOf,
  type Repository,
  textReader,
} from "../resolve/ecosystems.ts";
import { holdsOwnCode, isOwnCode } from "../resolve/file-kinds.ts";
import { rankOf } from "../resolve/source-files.ts";
import { initialisesSentry } from "./initialisation.ts";

/** A folder with a manifest. Paths are relative to the repository's root. */
export type App = {
  manifest: string;
  language: string;
  packageManager: string | undefined;
  /** Frameworks and the libraries that call for more than error monitoring, then a package.json's other dependencies. */
  uses: string[];
  sentrySdks: string[];
};

/** `problems` say why the rest may be wrong. */
export type Facts = { apps: App[]; initialisedIn: string[]; problems: string[] };

const MAX_APPS = 40;
const MAX_SOURCES = 2000;
const ELSEWHERE = 100;
const DEEPEST_TELLING_FOLDER = 4;
const MAX_DEPENDENCIES = 25;
const NOT_AN_APP = /(^|\/)(node_modules|vendor|fixtures?|testdata)\//;

function mentions(text: string, name: string): boolean {
  return new RegExp(`(?<![\\w-])${name.replace(/\W/g, "\\$&")}(?![\\w-])`, "i").test(text);
}

function describeApp(manifest: string, ecosystem: Ecosystem, repository: Repository): App {
  const { language } = ecosystem;
  const text = repository.read(manifest);
  const notable: string[] = ecosystem.notable.match(/\S+/g) ?? [];
  const packageManager = packageManagerOf(posix.dirname(manifest), ecosystem, repository);
  const json = posix.basename(manifest) === "package.json" && parseJson(text);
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
    [json.peerDependencies, json.optionalDependencies, json.dependencies, json.devDependencies]
      .filter(isRecord)
      .flatMap(Object.entries),
  );
  const withVersion = (name: string) => `${name} ${versions.get(name)}`;
  const isSdk = (name: string) => name.includes("sentry");
  const others = Object.keys(isRecord(json.dependencies) ? json.dependencies : {}).filter(
    (name) => !isSdk(name),
  );
  const used = new Set([
    ...notable.filter((name) => versions.has(name)),
    ...others.slice(0, MAX_DEPENDENCIES),
  ]);
  return {
    manifest,
    language,
    packageManager,
    uses: [...[...used].map(withVersion), ...(json.type === "module" ? ["ES modules"] : [])],
    sentrySdks: [...versions.keys()].filter(isSdk).map(withVersion),
  };
}

/** An app's own package.json, or one above it, may name its package manager or the workspace that it belongs to. */
function invalidManifests(apps: readonly App[], { files, read }: Repository): string[] {
  const folders = apps.flatMap(({ manifest }) =>
    posix.basename(manifest) === "package.json" ? [".", ...foldersOf(manifest)] : [],
  );
  return [...new Set(folders)]
    .map((folder) => posix.join(folder, "package.json"))
    .filter((file) => files.has(file) && !isRecord(parseJson(read(file))));
}

/** `files` are relative to `root`. In a large repository those under `here`, then the shallowest, come first. */
export function findFacts(root: string, here: string, files: readonly string[]): Facts {
  const isHere = (file: string) => !here || file.startsWith(`${here}/`);
  const distance = (file: string) => file.split("/").length + (isHere(file) ? 0 : ELSEWHERE);
  const nearest = files.filter((file) => !NOT_AN_APP.test(file)).sort((a, b) => distance(a) - distance(b));
  const read = textReader(root);
  const repository = { files: new Set(files), read };
  const apps = nearest
    .flatMap((file) => {
      const ecosystem = ECOSYSTEMS.find(({ manifest }) => manifest.test(posix.basename(file)));
      return ecosystem ? [{ file, ecosystem }] : [];
    })
    .slice(0, MAX_APPS)
    .map(({ file, ecosystem }) => describeApp(file, ecosystem, repository));

  const isOwn = (file: string) => {
    const names = file.slice(isHere(file) && here ? here.length + 1 : 0).split("/");
    // Java's packages are often called `com.example`.
    return isOwnCode(names.pop() ?? "") && names.slice(0, DEEPEST_TELLING_FOLDER).every(holdsOwnCode);
  };
  const sources = nearest.filter(isOwn);
  const rank = (file: string) => rankOf(posix.basename(file)) + (isHere(file) ? 0 : ELSEWHERE);
  const likeliest = new Set(sources.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_SOURCES));
  const initialisedIn = sources.filter((file) => likeliest.has(file) && initialisesSentry(file, read(file)));
  const problems = invalidManifests(apps, repository).map(
    (file) =>
      `${file} is not valid JSON, so its workspaces and package manager are unknown. A lock file may mislead.`,
  );
  return { apps, initialisedIn: initialisedIn.slice(0, 20), problems };
}
