import * as z from "zod/mini";
import { maybe, maybeBoolean, maybeNumber, maybeString, type Page, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { unlessForbidden } from "./forbidden.ts";
import { listAll, listPage, type PageRange } from "./paging.ts";
import { apiPath } from "./request.ts";

export const Team = z.looseObject({
  id: string,
  slug: string,
  name: maybeString,
  dateCreated: maybeString,
  isMember: maybeBoolean,
  teamRole: maybeString,
  memberCount: maybeNumber,
  projects: maybe(z.array(z.looseObject({ id: string, slug: string }))),
});
export type Team = z.output<typeof Team>;

export function listTeams(
  api: Api,
  org: string,
  range: PageRange = { limit: Number.POSITIVE_INFINITY },
  { withProjects = false } = {},
): Promise<Page<Team>> {
  const query = { detailed: withProjects ? undefined : 0 };
  return listPage(api, apiPath`/organizations/${org}/teams/`, Team, { ...range, query });
}

export function listProjectTeams(api: Api, org: string, project: string): Promise<Team[]> {
  return listAll(api, apiPath`/projects/${org}/${project}/teams/`, Team);
}

/** The slugs of the teams that the caller is in; none where the token may not read teams. */
export async function ownTeams(api: Api, org: string): Promise<string[]> {
  const teams = await unlessForbidden(listTeams(api, org));
  return teams?.data.filter(({ isMember }) => isMember).map(({ slug }) => slug) ?? [];
}
