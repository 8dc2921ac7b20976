// The series endpoint of servers that are older than `events-timeseries`.

import * as z from "zod/mini";
import { isRecord } from "../base/json.ts";
import { maybe, maybeNumber, maybeString, number, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { apiPath, type Query } from "./request.ts";

const ByField = maybe(z.record(string, maybeString));
const Stats = z.object({
  data: z.array(z.tuple([number, z.array(z.object({ count: maybeNumber }))])),
  meta: maybe(z.object({ fields: ByField, units: ByField, dataScanned: maybeString })),
});

type Shape = { aggregates: readonly string[]; groupBy?: readonly string[]; interval?: number };

/** The answer nests only as deep as it must: by group if there are groups, then by aggregate if several. */
export async function queryStats(api: Api, org: string, query: Query, shape: Shape) {
  const { aggregates, groupBy = [], interval } = shape;
  const answer = await api.request(
    apiPath`/organizations/${org}/events-stats/`,
    z.record(string, z.unknown()),
    {
      query: {
        ...query,
        field: groupBy.length > 0 ? [...groupBy, ...aggregates] : undefined,
        interval: interval && `${interval}s`,
        partial: 1,
      },
    },
  );

  const groups = groupBy.length > 0 ? Object.entries(answer) : [["", answer] as const];
  const series = groups.flatMap(([name, group]) =>
    aggregates.flatMap((yAxis) => {
      if (!isRecord(group)) return [];
      const stats = Stats.safeParse(aggregates.length > 1 ? group[yAxis] : group).data;
      if (!stats) return [];
      const isOther = name === "Other";
      // A group's values arrive joined by commas, which they may also contain.
      const named = groupBy.length > 0 && !isOther && { groupBy: [{ key: groupBy.join(","), value: name }] };
      return {
        yAxis,
        ...named,
        values: stats.data.map(([seconds, [first]]) => ({ timestamp: seconds * 1000, value: first?.count })),
        meta: {
          valueType: stats.meta?.fields?.[yAxis],
          valueUnit: stats.meta?.units?.[yAxis],
          order: Number(group.order ?? 0),
          isOther,
          dataScanned: stats.meta?.dataScanned,
        },
      };
    }),
  );
  return series.sort((a, b) => a.meta.order - b.meta.order);
}
