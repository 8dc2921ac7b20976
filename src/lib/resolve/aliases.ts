import * as z from "zod/mini";
import { string } from "../base/schema.ts";
import type { Context } from "../command/context.ts";
import { readState, type StateFile, updateState } from "../state/store.ts";
import type { ProjectRef } from "./search.ts";

const Aliases = z.object({
  site: string,
  aliases: z.array(z.object({ alias: string, org: string, project: string })),
});

// Not in the look-up cache: `--fresh` must not forget them, and each listing replaces them all.
const aliasesFile: StateFile<z.output<typeof Aliases>> = {
  name: "aliases.json",
  version: 1,
  schema: Aliases,
  empty: { site: "", aliases: [] },
  disposable: true,
};

/** Each project's shortest unique prefix. Where two orgs share a slug it is `org/project`, which needs no memory. */
export function shortestAliases(projects: readonly ProjectRef[]): string[] {
  return projects.map(({ org, project }) => {
    const others = projects.filter((each) => each.org !== org || each.project !== project);
    if (others.some((each) => each.project === project)) return `${org}/${project}`;
    const prefixes = [...project].map((_, index) => project.slice(0, index + 1));
    const isUnique = (prefix: string) => !others.some((each) => each.project.startsWith(prefix));
    return prefixes.find((prefix) => /[a-z\d]$/.test(prefix) && isUnique(prefix)) ?? project;
  });
}

/** Gives each project, in the same order, an alias by which `<alias>-<suffix>` names its issues from now on. */
export async function rememberAliases(context: Context, projects: readonly ProjectRef[]): Promise<string[]> {
  const names = shortestAliases(projects);
  const aliases = projects.map(({ org, project }, index) => ({
    alias: names[index] ?? project,
    org,
    project,
  }));
  const { url: site } = await context.api.site();
  // A program's listing must not change what the aliases on the user's screen mean.
  if (context.frontEnd === "cli") await updateState(context, aliasesFile, () => ({ site, aliases }));
  return names;
}

export async function findAlias(context: Context, name: string): Promise<ProjectRef | undefined> {
  const { site, aliases } = readState(context, aliasesFile);
  return site === (await context.api.site()).url ? aliases.find(({ alias }) => alias === name) : undefined;
}
