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

async function refuseUnknown(group: Located<Group>, word: string, mayBeArgument: boolean): Promise<void> {
  const error = await (await import("./suggest.ts")).unknownCommand(group, word, mayBeArgument);
  if (error) throw error;
}

/** How many words a flag before the command takes. Which of a command's own flags have a value is not known yet. */
function flagLength(group: Group, [flag = "", next = "-", ...later]: readonly string[]): number {
  if (GLOBAL_VALUE_FLAGS.includes(flag)) return 2;
  const isName = (word: string) => Object.hasOwn({ ...group.routes, ...group.aliases }, word);
  const takesNone = flag.includes("=") || Object.keys(globalFlags).map(flagName).includes(flag);
  return !takesNone && !next.startsWith("-") && !isName(next) && later.some(isName) ? 2 : 1;
}

/** A plural stands for its group's list, unless a command of that group follows, as in `issues view`. */
async function stepOnce(
  group: Located<Group>,
  word: string,
  next: string | undefined,
): Promise<Located | undefined> {
  const singular =
    word.endsWith("s") && group.route.aliases?.[word] && (await step(group, word.slice(0, -1)));
  return singular && isGroup(singular) && next && (await step(singular, next)) ? singular : step(group, word);
}

/** Walks the route tree as far as the words name it, loading only that branch. Flags may stand anywhere. */
export async function locate(root: Group, words: readonly string[]): Promise<Named> {
  let located: Located = { path: [], route: root };
  const flags: string[] = [];
  const left = [...words];

  while (isGroup(located)) {
    const { fallback } = located.route;
    const word = left[0];
    if (word?.startsWith("-") && word !== "--") {
      flags.push(...left.splice(0, flagLength(located.route, left)));
      continue;
    }
    const named: Located | undefined =
      word === undefined ? undefined : await stepOnce(located, word, left[1]);
    if (named || word === "help") {
      left.shift();
      if (named) located = named;
      else flags.push("--help");
      continue;
    }
    if (word !== undefined) await refuseUnknown(located, word, fallback !== undefined);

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
    if (next) located = next;
    else await refuseUnknown(located, name, false);
  }
  return located;
}
