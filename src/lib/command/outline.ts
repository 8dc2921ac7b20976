// Loading commands, with their schemas, would be most of the time that help or a completion takes.
// So a build puts the route tree into the program as plain data.
import type { Command } from "./command.ts";
import type { Group, Route } from "./routes.ts";

declare const BUILT_OUTLINE: string | undefined;

type Outline =
  | Omit<Command, "output" | "callbacks" | "stream" | "run">
  | (Omit<Group, "routes"> & { routes: Record<string, Outline> });

async function outlineOf(route: Route): Promise<Outline> {
  if (route.kind === "command") {
    const { output: _output, callbacks: _callbacks, stream: _stream, run: _run, ...declared } = route;
    return declared;
  }
  const routes = Object.entries(route.routes).map(async ([name, load]) => [
    name,
    await outlineOf((await load()).default),
  ]);
  return { ...route, routes: Object.fromEntries(await Promise.all(routes)) };
}

/** The `define` option with which a build includes the outline. */
export async function defineOutline(app: Group): Promise<Record<string, string>> {
  return { BUILT_OUTLINE: JSON.stringify(JSON.stringify(await outlineOf(app))) };
}

function toRoute(outline: Outline): Route {
  if (outline.kind === "command") return outline as Command;
  const routes = Object.entries(outline.routes).map(([name, below]) => [
    name,
    async () => ({ default: toRoute(below) }),
  ]);
  return { ...outline, routes: Object.fromEntries(routes) };
}

/** A route tree that is good for describing commands, not for running them. From source it is the real one. */
export function outlineTree(app: Group): Group {
  return typeof BUILT_OUTLINE === "string" ? (toRoute(JSON.parse(BUILT_OUTLINE)) as Group) : app;
}
