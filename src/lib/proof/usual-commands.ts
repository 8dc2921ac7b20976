// How each ecosystem usually runs the tests of one package.

import { posix } from "node:path";
import { foldersOf } from "../base/folders.ts";
import { isRecord, parseJson } from "../base/json.ts";
import { shellQuote } from "../base/text.ts";
import { ECOSYSTEMS, packageManagerOf } from "../resolve/ecosystems.ts";

import type { TreeReader } from "../workspace/reader.ts";

/** A folder of the repository, with "." for its root. */
type Package = { folder: string; tree: TreeReader; has(name: string): boolean; read(name: string): string };

function managerOf({ folder, tree }: Package, language: string): string | undefined {
  const ecosystem = ECOSYSTEMS.find((each) => each.language === language);
  return ecosystem && packageManagerOf(folder, ecosystem, tree);
}

function hasScript(manifest: string, key = "scripts"): boolean {
  const json = parseJson(manifest);
  const scripts = isRecord(json) && json[key];
  return isRecord(scripts) && Boolean(scripts.test) && !String(scripts.test).includes("no test specified");
}

/** The way from a package to the outermost folder that has this file. */
function upTo({ folder, tree }: Package, name: string): string | undefined {
  const top = [".", ...foldersOf(`${folder}/`)].find((each) => tree.files.has(posix.join(each, name)));
  return top && (posix.relative(`/${folder}`, `/${top}`) || ".");
}

function javascript(here: Package): string | undefined {
  const { has, read } = here;
  if (has("deno.json") || has("deno.jsonc"))
    return /"test"\s*:\s*"/.test(read("deno.json") + read("deno.jsonc")) ? "deno task test" : "deno test";
  if (!has("package.json")) return undefined;
  const manager = managerOf(here, "JavaScript");
  if (!hasScript(read("package.json")))
    return manager === "bun" && here.folder === "." ? "bun test" : undefined;
  // The manifest may name anything, and `bun test` is Bun's own runner, not the script.
  const known = { pnpm: "pnpm test", yarn: "yarn test", bun: "bun run test", deno: "deno task test" };
  return Object.entries(known).find(([name]) => name === manager)?.[1] ?? "npm test";
}

function python(here: Package): string | string[] | undefined {
  const { folder, tree, has, read } = here;
  const manifests = tree
    .list(folder)
    .filter((name) => /^(pyproject\.toml|setup\.(py|cfg)|tox\.ini|Pipfile|requirements.*\.txt)$/.test(name));
  const manager = managerOf(here, "Python");
  const environment = [".venv", "venv"].find((name) => has(`${name}/bin/python`));
  const inside = (program: string) =>
    environment ? `${environment}/bin/${program}` : manager !== "pip" ? `${manager} run ${program}` : program;
  const interpreter = manager === "pip" && !environment ? "python3" : inside("python");

  const isPackage = folder === "." || manifests.length > 0;
  // Only as a module does pytest find a package that is not installed.
  const pytest = [
    `${interpreter} -m pytest`,
    inside("pytest"),
    ...(has("src") ? [`PYTHONPATH=src ${interpreter} -m pytest`] : []),
  ];
  if (has("pytest.ini") || (isPackage && (has("conftest.py") || has("tests/conftest.py")))) return pytest;
  if (manifests.some((name) => read(name).includes("pytest"))) return pytest;
  if (/django/i.test(read("manage.py"))) return `${interpreter} manage.py test`;
  const tests = [".", "tests", "test"].find((name) =>
    tree.list(posix.join(folder, name)).some((file) => /^test.*\.py$/.test(file)),
  );
  if (!isPackage || !tests) return undefined;
  const discovery = tests === "." || has(`${tests}/__init__.py`) ? "" : ` discover -s ${tests}`;
  return [`${interpreter} -m unittest${discovery}`, ...pytest];
}

function ruby({ has, read }: Package): string[] | undefined {
  const run = (command: string) => (has("Gemfile") ? [`bundle exec ${command}`, command] : [command]);
  if (has(".rspec") || read("Gemfile").includes("rspec")) return run("rspec");
  if (/["']rails["']/.test(read("Gemfile"))) return run("rails test");
  return /TestTask|task\W+test\b/.test(read("Rakefile")) ? run("rake test") : undefined;
}

function php({ has, read }: Package): string | undefined {
  if (hasScript(read("composer.json"))) return "composer test";
  if (has("artisan")) return "php artisan test";
  if (read("composer.json").includes("pestphp/pest")) return "vendor/bin/pest";
  return has("phpunit.xml") || has("phpunit.xml.dist") || has("phpunit.dist.xml")
    ? "vendor/bin/phpunit"
    : undefined;
}

/** A wrapper may have to download its tool, which it cannot do confined, so the installed tool is tried too. */
function jvm(here: Package): string[] {
  // A module finds the modules that it needs only when it is built from the top.
  const top = upTo(here, "pom.xml") ?? ".";
  const module = here.folder.split("/").slice(-top.split("/").length).join("/");
  const fromTop = top === "." ? "" : ` -f ${top}/pom.xml -pl ${shellQuote(module)} -am`;
  const tools = [
    { name: "gradle", isUsed: here.has("build.gradle") || here.has("build.gradle.kts"), args: "test" },
    { name: "mvn", isUsed: here.has("pom.xml"), args: `test${fromTop}` },
  ].filter(({ isUsed }) => isUsed);
  const wrapped = tools.map(({ name, args }) => {
    const folder = upTo(here, `${name}w`);
    return `${folder ? `${folder}/${name}w` : name} ${args}`;
  });
  return [...new Set([...wrapped, ...tools.map(({ name, args }) => `${name} ${args}`)])];
}

/** Tests are a project of their own, which only the solution ties to the code. */
function dotnet({ folder, tree, read }: Package): string | undefined {
  const runsTests = (name: string) =>
    /\.slnx?$/.test(name) || (/\.[cf]sproj$/.test(name) && /Test\.Sdk|MSTest/.test(read(name)));
  const file = tree.list(folder).find(runsTests);
  return file && `dotnet test ${shellQuote(file)}`;
}

const withFile = (name: string, command: string) => (here: Package) => (here.has(name) ? command : undefined);

/** Each with the files that it is for, since one folder may hold several languages. */
const USUAL_COMMANDS: ReadonlyArray<
  readonly [sources: RegExp, commandOf: (here: Package) => string | string[] | undefined]
> = [
  [/\.([cm]?[jt]sx?|vue|svelte)$/, javascript],
  [/\.rs$/, withFile("Cargo.toml", "cargo test")],
  [/\.go$/, withFile("go.mod", "go test ./...")],
  [/\.py$/, python],
  [/\.e?rb$/, ruby],
  [/\.exs?$/, withFile("mix.exs", "mix test")],
  [/\.(java|kt|scala|groovy)$/, jvm],
  [/\.php$/, php],
  [/\.[cf]s$/, dotnet],
];

/**
 * The commands, to be run in `folder`, that may test the package there, the likeliest first. A runner comes before a
 * Makefile, through which single tests cannot be chosen.
 */
export function usualCommands(tree: TreeReader, folder: string, file: string): string[] {
  const here: Package = {
    folder,
    tree,
    has: (name) => tree.files.has(posix.join(folder, name)),
    read: (name) => tree.read(posix.join(folder, name)),
  };
  const commandsOf = (usual: typeof USUAL_COMMANDS) =>
    usual.flatMap(([, commandOf]) => commandOf(here) ?? []);
  const fitting = commandsOf(USUAL_COMMANDS.filter(([sources]) => sources.test(file)));
  const make = /^test\s*:/m.test(here.read("Makefile")) ? ["make test"] : [];
  // A file of a language that we have no runner for is more likely tested by the Makefile.
  if (fitting.length === 0 && /\.\w+$/.test(file)) return [...make, ...commandsOf(USUAL_COMMANDS)];
  return [...(fitting.length > 0 ? fitting : commandsOf(USUAL_COMMANDS)), ...make];
}

/** The command that checks the types of the package in `folder`, where it has one. */
export function usualCheck(tree: TreeReader, folder: string, file: string): string | undefined {
  const at = (name: string) => posix.join(folder, name);
  if (file.endsWith(".py")) {
    const settings = ["mypy.ini", ".mypy.ini", "pyproject.toml", "setup.cfg"]
      .map((name) => /^\[(tool\.)?mypy\](\r?\n(?!\[).*)*/m.exec(tree.read(at(name)))?.[0])
      .find(Boolean);
    if (!settings || !tree.files.has(at(".venv/bin/mypy"))) return undefined;
    return /^(files|packages|modules)\s*=/m.test(settings) ? ".venv/bin/mypy" : ".venv/bin/mypy .";
  }
  if (!/\.([cm]?[jt]sx?|vue|svelte)$/.test(file)) return undefined;
  const manifest = parseJson(tree.read(at("package.json")));
  const scripts = Object.keys(isRecord(manifest) && isRecord(manifest.scripts) ? manifest.scripts : {});
  const script = scripts.find((name) => /^(type-?check|(check|test|lint)[:-]types?)$/.test(name));
  if (script) return `npm run ${script}`;
  const compiler = [folder, "."].find((each) => tree.files.has(posix.join(each, "node_modules/.bin/tsc")));
  if (!compiler || !tree.files.has(at("tsconfig.json"))) return undefined;
  return `${posix.relative(`/${folder}`, `/${compiler}/node_modules/.bin/tsc`)} --noEmit`;
}
