import { dirname, join, relative } from "node:path";
import type { Env, Host } from "../command/host.ts";
import { decodeText } from "../state/files.ts";
import { ancestors, repositoryTop } from "../state/folders.ts";
import { type Dsn, dsnsInSource, parseDsn } from "./dsn.ts";
import { DSN_VARIABLES, ENV_FILES, parseEnvFile } from "./env-file.ts";
import { findSourceFiles, listFolder, MANIFEST, readSmallFile } from "./source-files.ts";

/** `file` is relative to the working folder; for a DSN from the environment it is the variable's name. */
export type FoundDsn = Dsn & { file: string };

/** `problems` are sentences on what should have held a DSN, and could not be used. */
export type DsnSearch = { found: FoundDsn[]; problems: string[] };

type Place = Pick<Host, "cwd" | "env" | "home">;

const MOST_BYTES = 32 * 1024 * 1024;

/** The nearest package and the top of the repository, as far as the working folder is in either. */
export function projectFolders({ cwd, home }: Place): string[] {
  // The home folder is no project, even where it is a repository of dot files.
  const outside = ancestors(home());
  const inside = ancestors(cwd).filter((folder) => !outside.includes(folder) && dirname(folder) !== folder);
  const top = inside.indexOf(repositoryTop(cwd) ?? "");
  const nearest = inside
    .slice(0, top < 0 ? undefined : top)
    .find((folder) => listFolder(folder).some(({ name }) => MANIFEST.test(name)));
  return [nearest, inside[top]].filter((folder) => folder !== undefined);
}

function fromVariables(variables: Env, file: string | undefined, problems: string[]): FoundDsn[] {
  return DSN_VARIABLES.flatMap((name) => {
    const value = variables[name]?.trim();
    const dsn = value ? parseDsn(value) : "placeholder";
    if (typeof dsn !== "string") return [{ ...dsn, file: file ?? name }];
    // The value is not repeated: it may be a secret that was pasted on the wrong line.
    if (dsn === "malformed")
      problems.push(
        `${name}${file ? ` in ${file}` : ""} is not a DSN of the form https://<key>@<host>/<project id>.`,
      );
    return [];
  });
}

function fromEnvFiles(folder: string, cwd: string, problems: string[]): FoundDsn[] {
  for (const name of ENV_FILES) {
    const file = relative(cwd, join(folder, name));
    const bytes = readSmallFile(join(folder, name));
    if (bytes === "absent") continue;
    const text = typeof bytes === "string" ? undefined : decodeText(bytes);
    if (text === undefined) problems.push(`${file} is ${bytes}, so it was not searched for a DSN.`);
    const found = fromVariables(parseEnvFile(text ?? ""), file, problems);
    if (found.length > 0) return found;
  }
  return [];
}

/** For each package in a tree, the DSNs of its code, or else those of its `.env` files. */
function fromTree(start: string, root: string, cwd: string, problems: string[]): FoundDsn[] {
  const { sources, envFolders } = findSourceFiles(start, root);
  const found: FoundDsn[] = [];
  const owners = new Set<string>();
  let budget = MOST_BYTES;
  for (const { path, owner } of sources) {
    const bytes = readSmallFile(path);
    if (typeof bytes === "string") continue;
    // A DSN is ASCII, and Latin-1 is the quickest way to decode that.
    const dsns = dsnsInSource(bytes.toString("latin1"));
    found.push(...dsns.map((dsn) => ({ ...dsn, file: relative(cwd, path) })));
    if (dsns.length > 0) owners.add(owner);
    budget -= bytes.length;
    if (budget < 0) break;
  }
  const unserved = envFolders.filter(({ owner }) => !owners.has(owner));
  return [...found, ...unserved.flatMap(({ path }) => fromEnvFiles(path, cwd, problems))];
}

/** The DSNs of the code in the working folder. The first place that has any ends the search. */
export function searchDsns(place: Place): DsnSearch {
  const { cwd, env } = place;
  const problems: string[] = [];
  const folders = projectFolders(place);
  const root = folders.at(-1) ?? cwd;
  const trees = folders.length > 0 || ancestors(place.home()).includes(cwd) ? folders : [cwd];
  const steps = [
    ...ancestors(cwd)
      .filter((folder) => folder.startsWith(root))
      .map((folder) => () => fromEnvFiles(folder, cwd, problems)),
    ...trees.map((folder) => () => fromTree(folder, root, cwd, problems)),
    () => fromVariables(env, undefined, problems),
  ];
  const found = steps.reduce<FoundDsn[]>((earlier, step) => (earlier.length > 0 ? earlier : step()), []);
  const firsts = new Map(found.toReversed().map((each) => [each.dsn, each]));
  return { found: found.filter((each) => firsts.get(each.dsn) === each), problems: [...new Set(problems)] };
}
