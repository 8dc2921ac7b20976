import { inEachOrg } from "../api/forbidden.ts";
import { listOrganizations } from "../api/organizations.ts";
import { findProject } from "../api/projects.ts";
import type { Context } from "../command/context.ts";
import { orgOfToken } from "./configured.ts";

/** Projects of one org, by slug. None means the whole org. */
export type Scope = { org: string; projects: string[] };

export type ProjectRef = { org: string; project: string };

const listings = new WeakMap<Context, Promise<string[]>>();

/** The slugs of the account's orgs, asked for once in a command. */
export function accountOrgs(context: Context): Promise<string[]> {
  const list = async () => {
    const own = await orgOfToken(context);
    return own ? [own] : (await listOrganizations(context.api)).map(({ slug }) => slug);
  };
  const listing = listings.get(context) ?? list();
  listings.set(context, listing);
  return listing;
}

/** The projects of that name in any of these orgs, each under its present slug. */
export async function projectsNamed(
  { api }: Context,
  name: string,
  orgs: readonly string[],
): Promise<ProjectRef[]> {
  const hits = await inEachOrg(orgs, (org) => findProject(api, org, name));
  return hits.map(({ org, found }) => ({ org, project: found.slug }));
}

export function groupByOrg(projects: readonly ProjectRef[]): Scope[] {
  return [...new Set(projects.map(({ org }) => org))].map((org) => ({
    org,
    projects: [...new Set(projects.filter((each) => each.org === org).map(({ project }) => project))],
  }));
}

/** As it would be typed: `acme/shop,web` or `acme/`. */
export function scopeName({ org, projects }: Scope): string {
  return `${org}/${projects.join(",")}`;
}
