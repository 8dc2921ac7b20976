// What to say about a word that names no command.
import { closest, distance } from "fastest-levenshtein";
import { CliError } from "./errors.ts";
import { children, type Group, isGroup, type Located } from "./routes.ts";

/** Words that are taken for a command, never for a name or an id, with what they are called here. */
const VERBS = new Map<string, string | undefined>([
  ["close", "resolve"],
  ["get", "view"],
  ["add", "create"],
  ["search", "list"],
  ["revert", "undo"],
  ...["list", "create", "delete", "remove", "rm", "edit", "update"].map((verb) => [verb, undefined] as const),
]);

const letters = (word: string) => [...word].sort().join("");

function nearestName(names: string[], word: string): string | undefined {
  const meant = names.find(
    (name) =>
      name === VERBS.get(word) ||
      letters(name) === letters(word) ||
      (word.length > 2 && name.startsWith(word)),
  );
  if (meant) return meant;
  const name = closest(word, names);
  return distance(word, name) <= (word.length > 3 ? 2 : 1) ? name : undefined;
}

/** A command of that very name one level down, as `auth login` is for `login`. */
async function nameBelow(group: Located<Group>, word: string): Promise<string | undefined> {
  const owner = (await children(group)).find(
    (child) => isGroup(child) && Object.hasOwn(child.route.routes, word),
  );
  return owner && `${owner.path.at(-1)} ${word}`;
}

/** The error for a word that is no command; undefined where the group's fallback can take it as an argument. */
export async function unknownCommand(
  group: Located<Group>,
  word: string,
  mayBeArgument: boolean,
): Promise<CliError | undefined> {
  // Anything with a digit, a capital or punctuation is not a mistyped command.
  const isWord = /^[a-z]{2,}$/.test(word);
  const below = isWord && !mayBeArgument ? await nameBelow(group, word) : undefined;
  const suggestion = below ?? (isWord ? nearestName(Object.keys(group.route.routes), word) : undefined);
  if (mayBeArgument && !suggestion && !VERBS.has(word)) return undefined;

  const prefix = ["sentry", ...group.path].join(" ");
  const hint = suggestion
    ? `Did you mean \`${prefix} ${suggestion}\`?`
    : `Run \`${prefix} --help\` to see what there is.`;
  return new CliError("usage", `Unknown command "${prefix} ${word}".`, hint);
}
