import * as z from "zod/mini";
import { maybe, maybeBoolean, maybeNumber, maybeString, type Page, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { collect, type FetchPage, type PageRange, pagesOf } from "./paging.ts";
import { apiPath, type Query, type RequestOptions } from "./request.ts";

const counts = {
  count: maybeString,
  userCount: maybeNumber,
  firstSeen: maybeString,
  lastSeen: maybeString,
  /** Series of `[seconds, events]`, each under the name of its period. */
  stats: maybe(z.record(string, z.unknown())),
};
const Counts = maybe(z.looseObject(counts));

export const Issue = z.looseObject({
  id: string,
  shortId: maybeString,
  title: string,
  culprit: maybeString,
  permalink: maybeString,
  level: maybeString,
  status: maybeString,
  substatus: maybeString,
  statusDetails: maybe(z.looseObject({})),
  priority: maybeString,
  platform: maybeString,
  issueType: maybeString,
  issueCategory: maybeString,
  project: maybe(z.looseObject({ id: string, slug: string })),
  metadata: maybe(z.looseObject({ type: maybeString, value: maybeString })),
  assignedTo: maybe(z.looseObject({ type: string, id: string, name: string, email: maybeString })),
  isUnhandled: maybeBoolean,
  ...counts,
});
export type Issue = z.output<typeof Issue>;

/** In a list the counts are those of the time range, and `filtered` has those of the events that match the query. */
export const ListedIssue = z.extend(Issue, { filtered: Counts, lifetime: Counts });
export type ListedIssue = z.output<typeof ListedIssue>;

export const ISSUE_SORTS = ["date", "new", "freq", "user", "trends", "recommended"] as const;
export type IssueSort = (typeof ISSUE_SORTS)[number];

type IssueSearch = {
  /** Slugs or ids. All projects if left out. */
  project?: Query[string];
  /** Left out, it is `is:unresolved`, which is sent, as servers differ in their default. Empty, it is everything. */
  query?: string;
  sort?: IssueSort;
  statsPeriod?: string;
  start?: string;
  end?: string;
  groupStatsPeriod?: "" | "auto";
  collapse?: readonly string[];
  environment?: readonly string[];
  shortIdLookup?: 1;
};

export function issuePages(
  api: Api,
  org: string,
  { project = -1, query = "is:unresolved", ...search }: IssueSearch,
): FetchPage<ListedIssue> {
  return pagesOf(api, apiPath`/organizations/${org}/issues/`, ListedIssue, {
    query: { project, query, ...search },
    sizeParameter: "limit",
  });
}

export function listIssues(
  api: Api,
  org: string,
  { limit, cursor, ...search }: IssueSearch & PageRange,
): Promise<Page<ListedIssue>> {
  return collect(issuePages(api, org, search), { limit, cursor });
}

/** `id` may be a short id. The id of a merged issue gives the survivor. */
export function findIssue(api: Api, org: string, id: string): Promise<Issue | undefined> {
  return api.find(apiPath`/organizations/${org}/issues/${id}/`, Issue);
}

export type IssueChange = {
  status?: "resolved" | "unresolved" | "ignored";
  substatus?: string;
  statusDetails?: object;
  /** `user:<id>`, `team:<id>`, a primary email, or empty for nobody. */
  assignedTo?: string;
};

export function updateIssue(
  api: Api,
  org: string,
  id: string,
  change: IssueChange,
  options?: Pick<RequestOptions, "uninterruptible">,
): Promise<Issue> {
  return api.request(apiPath`/organizations/${org}/issues/${id}/`, Issue, {
    ...options,
    method: "PUT",
    json: change,
  });
}

/**
 * The server picks the parent, and answers with no body when no issue matched. Without ids this endpoint
 * changes every issue that it can find, which is why the type asks for two.
 */
export async function mergeIssues(api: Api, org: string, issues: readonly [Issue, Issue, ...Issue[]]) {
  const Merged = z.optional(z.object({ merge: z.object({ parent: string, children: z.array(string) }) }));
  const project = [...new Set(issues.map((issue) => issue.project?.id ?? -1))];
  const answer = await api.request(apiPath`/organizations/${org}/issues/`, Merged, {
    method: "PUT",
    query: { id: issues.map(({ id }) => id), project },
    json: { merge: true },
  });
  return answer?.merge;
}
