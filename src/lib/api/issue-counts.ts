// An issue's events, counted by release and by the hour.

import * as z from "zod/mini";
import { maybeNumber, maybeString } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { hasStatus, MissingRoute, unlessStatus } from "./api-error.ts";
import { querySeries, queryTable } from "./explore.ts";
import { getIssueTag } from "./issue-tags.ts";
import type { Issue } from "./issues.ts";
import { listPage } from "./paging.ts";
import { apiPath } from "./request.ts";
import { windowBetween } from "./sampling.ts";

const MAX_RELEASES = 100;

/** Times are in milliseconds. */
export type CountQuery = { org: string; environments: readonly string[]; start: number; end: number };

/** `version` is empty for the events without a release. */
export type ReleaseCount = { version: string; count: number; lastSeen?: string | null };

/** `isComplete` means that the rows hold every event since `start`, and no other. */
export type ReleaseCounts = { rows: ReleaseCount[]; isComplete: boolean };

/** Only these are in the `errors` dataset. */
export const isError = ({ issueCategory }: Issue) => (issueCategory ?? "error") === "error";

const searchFor = (issue: Issue, scope: CountQuery) => ({
  dataset: "errors",
  query: `issue.id:${issue.id}`,
  projects: issue.project ? [issue.project.id] : [],
  environments: scope.environments,
  range: windowBetween(scope.start, scope.end),
});

/** The events since `start`, of the releases that had one last. */
export async function countErrorsByRelease(
  api: Api,
  issue: Issue,
  scope: CountQuery,
): Promise<ReleaseCounts> {
  const { data, hasMore } = await queryTable(api, scope.org, {
    ...searchFor(issue, scope),
    fields: ["release", "count()", "last_seen()"],
    sort: "-last_seen()",
    limit: MAX_RELEASES,
  });
  const rows = data.map((row) => ({
    version: String(row.release ?? ""),
    count: Number(row["count()"]),
    lastSeen: String(row["last_seen()"]),
  }));
  return { rows, isComplete: !hasMore };
}

const TagValue = z.object({ value: maybeString, count: maybeNumber, lastSeen: maybeString });

/** For any issue on any server, but over its whole life, and without the events that have no release. */
export async function countTagsByRelease(api: Api, issue: Issue, scope: CountQuery): Promise<ReleaseCounts> {
  const { org, environments } = scope;
  const path = apiPath`/organizations/${org}/issues/${issue.id}/tags/release/values/`;
  const query = { sort: "date", environment: environments };
  const values = await listPage(api, path, TagValue, { query, limit: MAX_RELEASES }).then(
    ({ data }) => data,
    async (error: unknown) => {
      if (!(error instanceof MissingRoute) && !hasStatus(error, 404)) throw error;
      // GlitchTip has only the tag itself. Either is a 404 where no event has a release.
      return (
        (await unlessStatus(getIssueTag(api, org, issue.id, "release", environments), 404))?.topValues ?? []
      );
    },
  );
  const rows = values.map(({ value, count, lastSeen }) => ({
    version: value ?? "",
    count: count ?? 0,
    lastSeen,
  }));
  return { rows, isComplete: false };
}

/** By the time at which each hour begins. One issue at a time: Sentry has answered 500 to grouped series of errors. */
export async function countErrorsByHour(
  api: Api,
  issue: Issue,
  scope: CountQuery,
): Promise<Map<number, number>> {
  const [series] = await querySeries(api, scope.org, {
    ...searchFor(issue, scope),
    aggregates: ["count()"],
    interval: 3600,
  });
  return new Map(series?.values.map(({ timestamp, value }) => [timestamp, value ?? 0]));
}
