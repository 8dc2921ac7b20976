// Loading commands, with their schemas, would be most of the time that help or a completion takes.
// So a build puts their declarations into the program as plain data.
import type { Command } from "./command.ts";
import { allCommands, type Group, isGroup, type Leaf, type Located, leaves } from "./routes.ts";

/** A line for each command: its path, a tab and its outline as JSON. One text loads sooner than an object of them. */
declare const BUILT_OUTLINES: string | undefined;

/** What is enough to describe a command, but not to run it. */
export type Outline = Omit<Command, "output" | "callbacks" | "stream" | "run">;

/** The `define` option with which a build includes the outlines. */
export async function defineOutlines(app: Group): Promise<Record<string, string>> {
  const lines = (await allCommands(app)).map(({ path, route }) => {
    const { output: _output, callbacks: _callbacks, stream: _stream, run: _run, ...outline } = route;
    return `\n${path.join(" ")}\t${JSON.stringify(outline)}`;
  });
  return { BUILT_OUTLINES: JSON.stringify(`${lines.join("")}\n`) };
}

/** The text is passed in, as the bundler would copy a constant to each place that uses it. */
function lineOf(outlines: string, path: string): string | undefined {
  const at = outlines.indexOf(`\n${path}\t`);
  return at < 0 ? undefined : outlines.slice(at + path.length + 2, outlines.indexOf("\n", at + 1));
}

/** From source, and for a hidden command, it is the command itself. */
export async function outlineOf({ path, route }: Located<Leaf>): Promise<Located<Outline>> {
  const built = lineOf(typeof BUILT_OUTLINES === "undefined" ? "" : BUILT_OUTLINES, path.join(" "));
  return { path, route: built ? JSON.parse(built) : await route.load() };
}

export function allOutlines(located: Located): Promise<Located<Outline>[]> {
  return Promise.all(leaves(located).map(outlineOf));
}

export async function briefOf(located: Located): Promise<string> {
  return (isGroup(located) ? located : await outlineOf(located as Located<Leaf>)).route.brief;
}
