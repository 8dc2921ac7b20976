// Loading commands, with their schemas, would be most of a completion's time.
// So a build puts the route tree into the program as plain data.
import type { Command } from "../command/command.ts";
import type { Group, Route } from "../command/routes.ts";

declare const BUILT_OUTLINE: string | undefined;

type Outline =
  | Pick<Command, "kind" | "brief" | "hidden" | "args" | "flags">
  | (Omit<Group, "routes"> & { routes: Record<string, Outline> });

async function outlineOf(route: Route): Promise<Outline> {
  if (route.kind === "command") {
    const { kind, brief, hidden, args, flags } = route;
    return { kind, brief, hidden, args, flags };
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

/** A route tree that is only good for its names, arguments and flags. From source it is the real one. */
export function outlineTree(app: Group): Group {
  return typeof BUILT_OUTLINE === "string" ? (toRoute(JSON.parse(BUILT_OUTLINE)) as Group) : app;
}
