// How each ecosystem usually runs the tests of one package.

import { posix } from "node:path";
import { foldersOf } from "../base/folders.ts";
import { isRecord, parseJson } from "../base/json.ts";
import { ECOSYSTEMS, packageManagerOf, type Repository } from "../resolve/ecosystems.ts";
import { quoted } from "./next-steps.ts";

export type Tree = Repository & { list(folder: string): string[] };

/** A folder of the repository, with "." for its root. */
type Package = { folder: string; tree: Tree; has(name: string): boolean; read(name: string): string };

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

function python(here: Package): string | undefined {
  const { folder, tree, has, read } = here;
  const manifests = tree
    .list(folder)
    .filter((name) => /^(pyproject\.toml|setup\.(py|cfg)|tox\.ini|Pipfile|requirements.*\.txt)$/.test(name));
  const manager = managerOf(here, "Python");
  const environment = [".venv", "venv"].find((name) => has(`${name}/bin/python`));
  const inside = (program: string) =>
    manager !== "pip" ? `${manager} run ${program}` : environment ? `${environment}/bin/${program}` : program;
  const interpreter = manager === "pip" && !environment ? "python3" : inside("python");

  const isPackage = folder === "." || manifests.length > 0;
  if (has("pytest.ini") || (isPackage && (has("conftest.py") || has("tests/conftest.py"))))
    return inside("pytest");
  if (manifests.some((name) => read(name).includes("pytest"))) return inside("pytest");
  if (/django/i.test(read("manage.py"))) return `${interpreter} manage.py test`;
  const tests = [".", "tests", "test"].find((name) =>
    tree.list(posix.join(folder, name)).some((file) => /^test.*\.py$/.test(file)),
  );
  if (!isPackage || !tests) return undefined;
  return `${interpreter} -m unittest${tests === "." || has(`${tests}/__init__.py`) ? "" : ` discover -s ${tests}`}`;
}

function ruby({ has, read }: Package): string | undefined {
  const bundled = has("Gemfile") ? "bundle exec " : "";
  if (has(".rspec") || read("Gemfile").includes("rspec")) return `${bundled}rspec`;
  if (/["']rails["']/.test(read("Gemfile"))) return `${bundled}rails test`;
  return /TestTask|task\W+test\b/.test(read("Rakefile")) ? `${bundled}rake test` : undefined;
}

function php({ has, read }: Package): string | undefined {
  if (hasScript(read("composer.json"))) return "composer test";
  if (has("artisan")) return "php artisan test";
  if (read("composer.json").includes("pestphp/pest")) return "vendor/bin/pest";
  return has("phpunit.xml") || has("phpunit.xml.dist") || has("phpunit.dist.xml")
    ? "vendor/bin/phpunit"
    : undefined;
}

function jvm(here: Package): string | undefined {
  const program = (name: string) => {
    const top = upTo(here, `${name}w`);
    return top ? `${top}/${name}w` : name;
  };
  if (here.has("build.gradle") || here.has("build.gradle.kts")) return `${program("gradle")} test`;
  if (!here.has("pom.xml")) return undefined;
  // A module finds the modules that it needs only when it is built from the top.
  const top = upTo(here, "pom.xml") ?? ".";
  const module = here.folder.split("/").slice(-top.split("/").length).join("/");
  return `${program("mvn")} test${top === "." ? "" : ` -f ${top}/pom.xml -pl ${quoted(module)} -am`}`;
}

/** Tests are a project of their own, which only the solution ties to the code. */
function dotnet({ folder, tree, read }: Package): string | undefined {
  const runsTests = (name: string) =>
    /\.slnx?$/.test(name) || (/\.[cf]sproj$/.test(name) && /Test\.Sdk|MSTest/.test(read(name)));
  const file = tree.list(folder).find(runsTests);
  return file && `dotnet test ${quoted(file)}`;
}

const withFile = (name: string, command: string) => (here: Package) => (here.has(name) ? command : undefined);

/** Each with the files that it is for, since one folder may hold several languages. */
const RUNNERS: ReadonlyArray<readonly [sources: RegExp, commandOf: (here: Package) => string | undefined]> = [
  [/\.([cm]?[jt]sx?|vue|svelte)$/, javascript],
  [/\.(?![cm]?[jt]sx?$)\w+$/, ({ read }) => (/^test\s*:/m.test(read("Makefile")) ? "make test" : undefined)],
  [/\.rs$/, withFile("Cargo.toml", "cargo test")],
  [/\.go$/, withFile("go.mod", "go test ./...")],
  [/\.py$/, python],
  [/\.e?rb$/, ruby],
  [/\.exs?$/, withFile("mix.exs", "mix test")],
  [/\.(java|kt|scala|groovy)$/, jvm],
  [/\.php$/, php],
  [/\.[cf]s$/, dotnet],
];

/** The command, to be run in `folder`, that tests the package there. One for the language of `file` comes first. */
export function usualCommand(tree: Tree, folder: string, file: string): string | undefined {
  const here: Package = {
    folder,
    tree,
    has: (name) => tree.files.has(posix.join(folder, name)),
    read: (name) => tree.read(posix.join(folder, name)),
  };
  const fitting = RUNNERS.filter(([sources]) => sources.test(file));
  for (const [, commandOf] of new Set([...fitting, ...RUNNERS])) {
    const command = commandOf(here);
    if (command) return command;
  }
  return undefined;
}
