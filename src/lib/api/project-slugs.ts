import type { Api } from "./api.ts";
import { unlessForbidden } from "./forbidden.ts";
import { inOrg } from "./organizations.ts";
import { listProjects } from "./projects.ts";

/** For rows that name their project by id. The id stands in for a project that the token cannot see. */
export async function projectSlugs(api: Api, org: string): Promise<(id: string | number) => string> {
  const projects = await inOrg(api, org, unlessForbidden(listProjects(api, org)));
  const slugs = new Map(projects?.data.map(({ id, slug }) => [id, slug]));
  return (id) => slugs.get(String(id)) ?? String(id);
}
