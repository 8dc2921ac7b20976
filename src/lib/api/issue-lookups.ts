// The requests that turn a reference into an issue's id.
import * as z from "zod/mini";
import { listOf, maybe, maybeString, string } from "../command/schema.ts";
import type { Api } from "./client.ts";
import { withProjectFilter } from "./projects.ts";
import { apiPath } from "./request.ts";

const Ids = listOf(z.object({ id: string }));

export async function firstUnresolvedId(
  api: Api,
  scope: { org: string; projects: readonly string[] },
  sort: "date" | "freq",
): Promise<string | undefined> {
  const [first] = await withProjectFilter(api, scope, (project) =>
    api.request(apiPath`/organizations/${scope.org}/issues/`, Ids, {
      query: { project, query: "is:unresolved", sort, limit: 1, collapse: ["stats", "unhandled"] },
    }),
  );
  return first?.id;
}

export async function issueIdOfEvent(api: Api, org: string, eventId: string): Promise<string | undefined> {
  const path = apiPath`/organizations/${org}/eventids/${eventId}/`;
  return (await api.find(path, z.object({ groupId: maybeString })))?.groupId ?? undefined;
}

const Shared = z.object({
  id: string,
  project: maybe(z.object({ organization: z.object({ slug: string }) })),
});

export async function findSharedIssue(
  api: Api,
  org: string | undefined,
  shareId: string,
): Promise<{ org: string | undefined; id: string } | undefined> {
  const root = org ? apiPath`/organizations/${org}` : "";
  const shared = await api.find(root + apiPath`/shared/issues/${shareId}/`, Shared);
  return shared && { org: org ?? shared.project?.organization.slug, id: shared.id };
}
