// What `project list`, `team list` and `repo list` share: a target that picks orgs, and rows by name.

import { inEachOrg } from "../api/forbidden.ts";
import { inOrg } from "../api/organizations.ts";
import { collect, type PageRange } from "../api/paging.ts";
import { invalidValue } from "../base/errors.ts";
import type { Page } from "../base/schema.ts";
import type { Context } from "../command/context.ts";
import type { Column } from "../terminal/table.ts";
import { impliedOrgs, readTarget, resolveScopes, type Scope } from "./scope.ts";
import { isGlob, matchesGlob } from "./target.ts";

type Listing<T> = {
  ofOrg(org: string, range: PageRange): Promise<Page<T>>;
  /** Left out where rows do not belong to projects. */
  ofProject?(org: string, project: string): Promise<T[]>;
  /** What a glob is matched against. */
  names(row: T): string[];
  keep?: ((row: T) => boolean) | undefined;
};

async function select(
  context: Context,
  argument: string | undefined,
): Promise<{ scopes: Scope[]; globs: string[] }> {
  const target = argument === undefined ? undefined : await readTarget(context, argument);
  if (target && !target.projects.some(isGlob))
    return { scopes: await resolveScopes(context, argument), globs: [] };
  const orgs = target?.org ? [target.org] : await impliedOrgs(context);
  return { scopes: orgs.map((org) => ({ org, projects: [] })), globs: target?.projects ?? [] };
}

/** One whole org is paged by the server. Anything else is fetched in full, then filtered and paged here. */
export async function listInOrgs<T extends { id: string }>(
  context: Context,
  argument: string | undefined,
  { limit, cursor }: PageRange,
  { ofOrg, ofProject, names, keep }: Listing<T>,
): Promise<Page<T & { orgSlug: string }>> {
  const { scopes, globs } = await select(context, argument);
  const pageOf = (org: string, range: PageRange) => inOrg(context.api, org, ofOrg(org, range));
  const projectsIn = (org: string) =>
    scopes.filter((scope) => scope.org === org).flatMap(({ projects }) => projects);
  const [only] = scopes;
  if (
    only &&
    scopes.length === 1 &&
    globs.length === 0 &&
    !keep &&
    !(ofProject && only.projects.length > 0)
  ) {
    const page = await pageOf(only.org, { limit, cursor });
    return { ...page, data: page.data.map((row) => ({ ...row, orgSlug: only.org })) };
  }

  async function rowsOf(org: string): Promise<T[]> {
    const projects = projectsIn(org);
    if (!ofProject || projects.length === 0)
      return (await pageOf(org, { limit: Number.POSITIVE_INFINITY })).data;
    const rows = (await Promise.all(projects.map((project) => ofProject(org, project)))).flat();
    return [...new Map(rows.map((row) => [row.id, row])).values()];
  }
  const isNamed = (row: T) =>
    globs.length === 0 || globs.some((glob) => names(row).some((name) => matchesGlob(name, glob)));

  const everything = async (serverCursor: string | undefined) => {
    if (serverCursor) throw invalidValue("--cursor", serverCursor, "a nextCursor of this same listing");
    const answers = await inEachOrg(
      scopes.map(({ org }) => org),
      rowsOf,
    );
    const rows = answers.flatMap(({ org, found }) => found.map((row) => ({ ...row, orgSlug: org })));
    return { rows: rows.filter(isNamed).filter(keep ?? Boolean), next: undefined };
  };
  return collect(everything, { limit, cursor });
}

export type InOrg<T> = T & { orgSlug: string };

export function orgColumn<T extends { orgSlug: string }>(rows: readonly T[]): Column<T>[] {
  const spansOrgs = rows.some(({ orgSlug }) => orgSlug !== rows[0]?.orgSlug);
  return spansOrgs ? [{ title: "ORG", cell: ({ orgSlug }) => orgSlug }] : [];
}
