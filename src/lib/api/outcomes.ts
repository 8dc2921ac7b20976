// What became of the errors that a project's SDKs saw: stored, or dropped for some reason.

import * as z from "zod/mini";
import { maybeString, number, string } from "../base/schema.ts";
import { HOUR } from "../base/time.ts";
import type { Api } from "./api.ts";
import { apiPath } from "./request.ts";
import { windowBetween } from "./sampling.ts";

const QUANTITY = "sum(quantity)";
/** Sentry reads 10,000 points over all groups, so this leaves room for 25 of them. */
const MAX_POINTS = 400;
/** In hours. An interval must divide a day. */
const INTERVALS = [1, 2, 3, 4, 6, 12];

/** `byHour` goes by the time at which the hour begins. Over a long period, it holds averages of a few hours. */
export type Outcome = { outcome: string; reason: string; byHour: Map<number, number> };

// No `listOf`: a group that was left out would pass for nothing dropped.
const Stats = z.object({
  intervals: z.array(string),
  groups: z.array(
    z.object({
      by: z.object({ outcome: string, reason: maybeString }),
      totals: z.object({ [QUANTITY]: number }),
      series: z.object({ [QUANTITY]: z.array(number) }),
    }),
  ),
});

/**
 * Of all environments, which Sentry does not tell apart here. One project at a time, as grouping by project gives no
 * series. Undefined where the answer is incomplete.
 */
export async function readErrorOutcomes(
  api: Api,
  { org, project, start, end }: { org: string; project: string; start: number; end: number },
): Promise<Outcome[] | undefined> {
  const step = INTERVALS.find((hours) => (end - start) / (hours * HOUR) <= MAX_POINTS) ?? 24;
  const { intervals, groups } = await api.request(apiPath`/organizations/${org}/stats_v2/`, Stats, {
    query: {
      ...windowBetween(start, end),
      project,
      category: "error",
      field: QUANTITY,
      groupBy: ["outcome", "reason"],
      interval: `${step}h`,
    },
  });
  // Points past Sentry's limit come as zeros, and only the totals show it.
  const isCut = groups.some(
    ({ series, totals }) => series[QUANTITY].reduce((sum, count) => sum + count, 0) < totals[QUANTITY],
  );
  if (isCut) return undefined;
  return groups.map(({ by, series }) => {
    const hours = intervals.flatMap((time, index) =>
      Array.from(
        { length: step },
        (_, hour) => [Date.parse(time) + hour * HOUR, (series[QUANTITY][index] ?? 0) / step] as const,
      ),
    );
    return { outcome: by.outcome, reason: by.reason ?? "none", byHour: new Map(hours) };
  });
}
