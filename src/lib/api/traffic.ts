// How much a project was used, by the hour and by release: its sessions, or else its sampled requests.

import * as z from "zod/mini";
import { listOf, maybe, maybeNumber, maybeString, string } from "../base/schema.ts";
import { HOUR } from "../base/time.ts";
import type { Api } from "./api.ts";
import { querySeries, queryTable } from "./explore.ts";
import { collect, nextCursor } from "./paging.ts";
import { apiPath, type Query } from "./request.ts";
import { windowBetween } from "./sampling.ts";

/** Sentry refuses a series of sessions with more than 1,000 points. */
const MAX_HOURS = 960;
const MAX_RELEASES = 2000;
const SESSIONS = "sum(session)";

/** Times are in milliseconds, and on the hour. */
export type TrafficQuery = {
  org: string;
  project: string;
  environments: readonly string[];
  start: number;
  end: number;
};

export type Traffic = {
  unit: "session" | "request";
  /** By the time at which the hour begins. */
  byHour: Map<number, number>;
  byRelease: Map<string, number>;
};

const Sessions = z.object({
  intervals: listOf(string),
  groups: listOf(
    z.object({
      by: maybe(z.object({ release: maybeString })),
      totals: maybe(z.object({ [SESSIONS]: maybeNumber })),
      series: maybe(z.object({ [SESSIONS]: z.array(maybeNumber) })),
    }),
  ),
});

/** Undefined for a project that sends none. */
export async function readSessions(api: Api, scope: TrafficQuery): Promise<Traffic | undefined> {
  const { org, project, environments, start, end } = scope;
  const ask = (query: Query) =>
    api.exchange(apiPath`/organizations/${org}/sessions/`, Sessions, {
      query: { project, environment: environments, field: SESSIONS, ...query },
    });
  // Without series, the limit of 10,000 points leaves room for every release.
  const totals = { ...windowBetween(start, end), interval: "1d", groupBy: "release", includeSeries: 0 };
  const { data: groups } = await collect(
    async (cursor, size) => {
      const { data, headers } = await ask({ ...totals, orderBy: `-${SESSIONS}`, per_page: size, cursor });
      return { rows: data.groups, next: nextCursor(headers) };
    },
    { limit: MAX_RELEASES },
  );
  const byRelease = new Map(groups.map(({ by, totals }) => [by?.release ?? "", totals?.[SESSIONS] ?? 0]));
  if (![...byRelease.values()].some(Boolean)) return undefined;

  const step = MAX_HOURS * HOUR;
  const starts = Array.from({ length: Math.ceil((end - start) / step) }, (_, index) => start + index * step);
  const parts = await Promise.all(
    starts.map((from) => ask({ ...windowBetween(from, Math.min(from + step, end)), interval: "1h" })),
  );
  const hours = parts.flatMap(({ data: { intervals, groups } }) =>
    intervals.map((time, index) => [Date.parse(time), groups[0]?.series?.[SESSIONS][index] ?? 0] as const),
  );
  return { unit: "session", byHour: new Map(hours), byRelease };
}

/** Sentry scales the sampled spans up to an estimate of all. Undefined for a project that sends none. */
export async function readRequests(api: Api, scope: TrafficQuery): Promise<Traffic | undefined> {
  const { org, project, environments, start, end } = scope;
  const range = windowBetween(start, end);
  const search = { dataset: "spans", query: "is_transaction:true", projects: [project], environments, range };
  const fields = ["release", "count()"];
  const { data } = await queryTable(api, org, { ...search, fields, sort: "-count()", limit: MAX_RELEASES });
  const byRelease = new Map(data.map((row) => [String(row.release ?? ""), Number(row["count()"]) || 0]));
  if (![...byRelease.values()].some(Boolean)) return undefined;
  const [series] = await querySeries(api, org, { ...search, aggregates: ["count()"], interval: HOUR / 1000 });
  const byHour = new Map(series?.values.map(({ timestamp, value }) => [timestamp, value ?? 0]));
  return { unit: "request", byHour, byRelease };
}
