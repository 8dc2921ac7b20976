import * as z from "zod/mini";
import { maybe, maybeBoolean, maybeNumber, maybeString, type Page, string } from "../command/schema.ts";
import type { Api } from "./client.ts";
import { listPage, type PageRange } from "./paging.ts";
import { apiPath, type Query } from "./request.ts";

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

type IssueSearch = PageRange & {
  /** Slugs or ids. All projects if left out. */
  project?: Query[string];
  /** Left out, it is `is:unresolved`; empty, it is everything. */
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

export function listIssues(
  api: Api,
  org: string,
  { limit, cursor, project = -1, ...search }: IssueSearch,
): Promise<Page<ListedIssue>> {
  return listPage(api, apiPath`/organizations/${org}/issues/`, ListedIssue, {
    query: { project, ...search },
    sizeParameter: "limit",
    limit,
    cursor,
  });
}

/** `id` may be a short id. The id of a merged issue gives the survivor. */
export function findIssue(api: Api, org: string, id: string): Promise<Issue | undefined> {
  return api.find(apiPath`/organizations/${org}/issues/${id}/`, Issue);
}
