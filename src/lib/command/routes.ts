import type { Command } from "./command.ts";

export type Route = Command | Group;

export type Group = {
  kind: "group";
  brief: string;
  /** Each module is imported only when its name is typed. */
  routes: Record<string, () => Promise<{ default: Route }>>;
  /** Other names, each for the words that it stands for: `{ issues: "issue list" }`. */
  aliases?: Record<string, string>;
  /** The route that takes the arguments when none is named, as in `sentry issue SHOP-4K`. */
  fallback?: string;
};

/** A route, and the canonical names that lead to it. */
export type Located<R extends Route = Route> = { path: string[]; route: R };

export const COMMON_ALIASES = { ls: "list", show: "view", new: "create", rm: "delete", remove: "delete" };

export function buildGroup(group: Omit<Group, "kind">): Group {
  const common = Object.entries(COMMON_ALIASES).filter(([, name]) => name in group.routes);
  return { ...group, kind: "group", aliases: { ...Object.fromEntries(common), ...group.aliases } };
}

/** The route that one word names in a group, through an alias if need be. */
export async function step(
  { path, route: group }: Located<Group>,
  word: string,
): Promise<Located | undefined> {
  const load = Object.hasOwn(group.routes, word) ? group.routes[word] : undefined;
  if (load) return { path: [...path, word], route: (await load()).default };
  if (!group.aliases || !Object.hasOwn(group.aliases, word)) return undefined;

  let located: Located | undefined = { path, route: group };
  for (const name of group.aliases[word]?.split(" ") ?? []) {
    located = located && isGroup(located) ? await step(located, name) : undefined;
  }
  return located;
}

export function isGroup(located: Located): located is Located<Group> {
  return located.route.kind === "group";
}

function isListed(route: Route): boolean {
  return route.kind === "group" ? Object.keys(route.routes).length > 0 : !route.hidden;
}

/** The routes of a group that help lists. */
export async function children({ path, route }: Located<Group>): Promise<Located[]> {
  const loaded = await Promise.all(
    Object.entries(route.routes).map(async ([name, load]) => ({
      path: [...path, name],
      route: (await load()).default,
    })),
  );
  return loaded.filter((child) => isListed(child.route));
}

/** Every listed command at or below a route. This loads them all. */
export async function allCommands(located: Located): Promise<Located<Command>[]> {
  if (!isGroup(located)) return [located as Located<Command>];
  return (await Promise.all((await children(located)).map(allCommands))).flat();
}
