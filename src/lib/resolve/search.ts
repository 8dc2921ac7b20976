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

const placeKey = (org: string | undefined, name: string) => `place ${org ?? "*"}/${name}`;

/** The projects of that name in one org, or in all. Where there is just one, its place is remembered. */
export async function locateProject(
  context: Context,
  name: string,
  org: string | undefined,
): Promise<ProjectRef[]> {
  const lookups = await context.api.lookups();
  const known = lookups.get("project", placeKey(org, name));
  if (known) return [{ org: known, project: name }];
  const matches = await projectsNamed(context, name, org ? [org] : await accountOrgs(context));
  const [only] = matches;
  if (only?.project === name && matches.length === 1)
    await lookups.remember("project", { [placeKey(org, name)]: only.org });
  return matches;
}

/** For when a project of this name has come or gone. */
export async function forgetProject({ api }: Context, { org, project }: ProjectRef): Promise<void> {
  const lookups = await api.lookups();
  const keys = [placeKey(org, project), placeKey(undefined, project)].filter((key) =>
    lookups.get("project", key),
  );
  await lookups.remember("project", Object.fromEntries(keys.map((key) => [key, ""])));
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
