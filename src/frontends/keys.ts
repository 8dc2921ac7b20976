// How a program names a command's arguments and flags: as the keys of one object.

import { CliError } from "../lib/base/errors.ts";
import type { Host } from "../lib/base/host.ts";
import type { Command } from "../lib/command/command.ts";
import { type Inputs, withGlobalFlags } from "../lib/command/inputs.ts";
import { type Arg, type Flag, isGiven, shareOut } from "../lib/command/parameters.ts";
import type { Located } from "../lib/command/routes.ts";

type FrontEnd = Host["frontEnd"];

export type Key = Pick<Flag, "brief" | "values" | "default" | "bare" | "hidden"> & {
  name: string;
  types: Array<Flag["type"]>;
  required: boolean;
  repeatable: boolean;
  /** Present when the key stands for an argument, not a flag. */
  arg?: Arg;
};

export function isOffered({ withheldFrom }: Command | Flag, frontEnd: FrontEnd): boolean {
  return !withheldFrom?.includes(frontEnd);
}

function argKey(arg: Arg): Key {
  const words = arg.name.match(/[a-z\d]+/gi) ?? [];
  const name = words.reduce((joined, word) => joined + word.charAt(0).toUpperCase() + word.slice(1));
  const { brief, values } = arg;
  const required = !arg.optional || !!arg.asked;
  const repeatable = arg.variadic && !arg.oneByKey;
  return { name, brief, values, types: ["string"], required, repeatable, arg };
}

function flagKey(name: string, flag: Flag): Key {
  const types = new Set([flag.type]);
  // Such as --spans, which takes a number or "all".
  if (/^\d+$/.test(flag.default ?? flag.bare ?? "") && !flag.values) types.add("number");
  if (flag.bare) types.add("boolean");
  return { ...flag, name, types: [...types], required: !!flag.required, repeatable: !!flag.repeatable };
}

/** Where two share a name, the command's own flag wins over an argument, and that over a global flag. */
export function keysOf(command: Command, frontEnd: FrontEnd): Key[] {
  const args = command.args.map(argKey).filter(({ name }) => !Object.hasOwn(command.flags, name));
  const flags = Object.entries({ ...command.flags, ...withGlobalFlags(command) })
    .filter(([name, flag]) => isOffered(flag, frontEnd) && !args.some((arg) => arg.name === name))
    // An MCP call has one answer.
    .filter(([name]) => frontEnd !== "mcp" || name !== command.stream?.when);
  return [...args, ...flags.map(([name, flag]) => flagKey(name, flag))];
}

/** A value as it would have been typed, once per occurrence. */
function asWords(key: Key, value: unknown): string[] {
  const isToggle = key.types[0] === "boolean";
  return (Array.isArray(value) && key.repeatable ? value : [value]).map((each: unknown) => {
    if (each === true && (isToggle || key.bare)) return key.bare ?? "true";
    if (!isToggle && (typeof each === "string" || typeof each === "number")) return String(each);
    const expected = `a ${key.types.join(" or ")}${key.repeatable ? ", or an array of them" : ""}`;
    throw new CliError("usage", `"${key.name}" must be ${expected}.`, `${key.name}: ${key.brief}`);
  });
}

/** The inputs of a call by keys. `words` are shared out among the arguments that no key names. */
export function inputsFromKeys(
  { path, route }: Located<Command>,
  frontEnd: FrontEnd,
  values: Record<string, unknown>,
  words: readonly string[] = [],
): Inputs {
  const keys = keysOf(route, frontEnd);
  const flags: Inputs["flags"] = {};
  const args = new Map<Arg, string[] | undefined>();
  for (const [name, value] of Object.entries(values)) {
    const key = keys.find((each) => each.name === name);
    if (!key) {
      const listed = keys.filter(({ hidden }) => !hidden).map((each) => each.name);
      throw new CliError(
        "usage",
        `\`${path.join(" ")}\` takes no "${name}".`,
        `It takes: ${listed.join(", ")}.`,
      );
    }
    if (!isGiven(value)) continue;
    if (key.arg) args.set(key.arg, asWords(key, value));
    else flags[name] = asWords(key, value);
  }
  const unnamed = route.args.filter((arg) => !args.has(arg));
  const shares = shareOut(unnamed, words);
  return { flags, args: route.args.map((arg) => args.get(arg) ?? shares.shift() ?? []) };
}
