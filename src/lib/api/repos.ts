import * as z from "zod/mini";
import { maybe, maybeString, type Page, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { listPage, type PageRange } from "./paging.ts";
import { apiPath } from "./request.ts";

export const Repo = z.looseObject({
  id: string,
  name: string,
  url: maybeString,
  provider: maybe(z.looseObject({ id: maybeString, name: maybeString })),
  status: maybeString,
  dateCreated: maybeString,
  integrationId: maybeString,
  externalSlug: maybeString,
});
export type Repo = z.output<typeof Repo>;

export function listRepos(api: Api, org: string, range: PageRange): Promise<Page<Repo>> {
  return listPage(api, apiPath`/organizations/${org}/repos/`, Repo, range);
}

/** The commits that Sentry has received, newest first. `id` is the hash. */
export function listCommits(
  api: Api,
  org: string,
  repoId: string,
  range: PageRange,
): Promise<Page<{ id: string }>> {
  return listPage(
    api,
    apiPath`/organizations/${org}/repos/${repoId}/commits/`,
    z.object({ id: string }),
    range,
  );
}
