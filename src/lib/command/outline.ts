// Loading commands, with their schemas, would be most of the time that help or a completion takes.
// So a build puts their declarations into the program as plain data.
import type { Command } from "./command.ts";
import { allCommands, type Group, isGroup, type Leaf, type Located, leaves } from "./routes.ts";

/** Each command's path to its outline as JSON, so that only those that are asked for are parsed. */
declare const BUILT_OUTLINES: Record<string, string> | undefined;

/** What is enough to describe a command, but not to run it. */
export type Outline = Omit<Command, "output" | "callbacks" | "stream" | "run">;

/** The `define` option with which a build includes the outlines. */
export async function defineOutlines(app: Group): Promise<Record<string, string>> {
  const entries = (await allCommands(app)).map(({ path, route }) => {
    const { output: _output, callbacks: _callbacks, stream: _stream, run: _run, ...outline } = route;
    return [path.join(" "), JSON.stringify(outline)];
  });
  return { BUILT_OUTLINES: JSON.stringify(Object.fromEntries(entries)) };
}

/** From source, and for a hidden command, it is the command itself. */
export async function outlineOf({ path, route }: Located<Leaf>): Promise<Located<Outline>> {
  const outlines = typeof BUILT_OUTLINES === "undefined" ? {} : BUILT_OUTLINES;
  const built = outlines[path.join(" ")];
  return { path, route: built ? JSON.parse(built) : await route.load() };
}

export function allOutlines(located: Located): Promise<Located<Outline>[]> {
  return Promise.all(leaves(located).map(outlineOf));
}

export async function briefOf(located: Located): Promise<string> {
  return (isGroup(located) ? located : await outlineOf(located as Located<Leaf>)).route.brief;
}
