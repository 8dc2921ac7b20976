import * as z from "zod/mini";
import { maybeBoolean, maybeNumber, maybeString, type Page, string } from "../command/schema.ts";
import type { Api } from "./client.ts";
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
});
export type Team = z.output<typeof Team>;

export function listTeams(
  api: Api,
  org: string,
  range: PageRange = { limit: Number.POSITIVE_INFINITY },
): Promise<Page<Team>> {
  // Without `detailed=0` each team comes with all its projects.
  return listPage(api, apiPath`/organizations/${org}/teams/`, Team, { ...range, query: { detailed: 0 } });
}

export function listProjectTeams(api: Api, org: string, project: string): Promise<Team[]> {
  return listAll(api, apiPath`/projects/${org}/${project}/teams/`, Team);
}

/** The slugs of the teams that the caller is in; none where the token may not read teams. */
export async function ownTeams(api: Api, org: string): Promise<string[]> {
  const teams = await unlessForbidden(listTeams(api, org));
  return teams?.data.filter(({ isMember }) => isMember).map(({ slug }) => slug) ?? [];
}
