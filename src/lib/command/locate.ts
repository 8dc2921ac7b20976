import { CliError } from "./errors.ts";
import { globalFlags } from "./flags.ts";
import { flagName } from "./parameters.ts";
import { type Group, isGroup, type Located, type Route, step } from "./routes.ts";

/** A route, and the words that did not serve to name it. */
export type Named<R extends Route = Route> = Located<R> & { rest: string[] };

const HELP_FLAGS = ["--help", "-h"];
const GLOBAL_VALUE_FLAGS = Object.entries(globalFlags)
  .filter(([, flag]) => flag.type !== "boolean")
  .map(([key]) => flagName(key));

/** The words before a `--`, after which nothing is a flag. */
export function beforeEscape(words: readonly string[]): readonly string[] {
  return words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
}

export function asksForHelp(words: readonly string[]): boolean {
  return beforeEscape(words).some((word) => HELP_FLAGS.includes(word));
}

async function nearestName(group: Group, word: string): Promise<string | undefined> {
  // Anything with a digit, a capital or punctuation is an argument, not a mistyped command.
  if (!/^[a-z]{2,}$/.test(word)) return undefined;
  const { closest, distance } = await import("fastest-levenshtein");
  const names = Object.keys(group.routes);
  const name = names.find((each) => word.length > 2 && each.startsWith(word)) ?? closest(word, names);
  return name?.startsWith(word) || distance(word, name ?? "") <= (word.length > 3 ? 2 : 1) ? name : undefined;
}

function unknownCommand(path: readonly string[], word: string, suggestion: string | undefined): CliError {
  const prefix = ["sentry", ...path].join(" ");
  return new CliError(
    "usage",
    `Unknown command "${prefix} ${word}".`,
    suggestion
      ? `Did you mean \`${prefix} ${suggestion}\`?`
      : `Run \`${prefix} --help\` to see what there is.`,
  );
}

/** Walks the route tree as far as the words name it, loading only that branch. Global flags may stand anywhere. */
export async function locate(root: Group, words: readonly string[]): Promise<Named> {
  let located: Located = { path: [], route: root };
  const flags: string[] = [];
  const left = [...words];

  while (isGroup(located)) {
    const { fallback } = located.route;
    const word = left[0];
    if (word?.startsWith("-") && word !== "--") {
      flags.push(...left.splice(0, GLOBAL_VALUE_FLAGS.includes(word) ? 2 : 1));
      continue;
    }
    const named: Located | undefined = word === undefined ? undefined : await step(located, word);
    if (named) {
      left.shift();
      located = named;
      continue;
    }
    const suggestion = word && (await nearestName(located.route, word));
    if (word !== undefined && (suggestion || !fallback)) throw unknownCommand(located.path, word, suggestion);

    const implied: Located | undefined = fallback ? await step(located, fallback) : undefined;
    const needsArgument =
      implied?.route.kind === "command" && implied.route.args.some((arg) => !arg.optional);
    if (!implied || (word === undefined && (needsArgument || asksForHelp(flags)))) break;
    located = implied;
  }
  return { ...located, rest: [...flags, ...left] };
}

/** The route that these names lead to, with no fallback implied. Words after a command's name are ignored. */
export async function locateByName(root: Group, names: readonly string[]): Promise<Located> {
  let located: Located = { path: [], route: root };
  for (const name of names) {
    if (!isGroup(located)) break;
    const next: Located | undefined = await step(located, name);
    if (!next) throw unknownCommand(located.path, name, await nearestName(located.route, name));
    located = next;
  }
  return located;
}
