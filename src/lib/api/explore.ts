import * as z from "zod/mini";
import {
  listOf,
  maybe,
  maybeBoolean,
  maybeNumber,
  maybeString,
  number,
  type Page,
  string,
} from "../command/schema.ts";
import { hasStatus } from "./api-error.ts";
import type { Api } from "./client.ts";
import { collect, type FetchPage, nextCursor, type PageRange, parseRows } from "./paging.ts";
import { apiPath, type Query } from "./request.ts";

/** The events that a table or a series is made from. */
export type Search = {
  dataset: string;
  query?: string;
  /** Slugs or ids. None means every project. */
  projects?: ReadonlyArray<string | number>;
  environments?: readonly string[];
  /** As `rangeQuery` gives it. */
  range: { statsPeriod?: string; start?: string; end?: string };
};

/** Its keys are the fields as they were asked for, dots and parentheses included. */
export const Row = z.record(string, z.unknown());
export type Row = z.output<typeof Row>;

/** Each field's type (`duration`, `integer`, `date`…) and unit (`millisecond`, `byte`…). */
export const TableMeta = z.looseObject({
  fields: maybe(z.record(string, maybeString)),
  units: maybe(z.record(string, maybeString)),
});
export type TableMeta = z.output<typeof TableMeta>;

export type Table = Page<Row> & { meta: TableMeta };

export const Series = z.looseObject({
  yAxis: string,
  groupBy: maybe(z.array(z.looseObject({ key: string, value: z.unknown() }))),
  /** Timestamps are in milliseconds. */
  values: listOf(z.looseObject({ timestamp: number, value: maybeNumber, incomplete: maybeBoolean })),
  meta: maybe(
    z.looseObject({
      valueType: maybeString,
      valueUnit: maybeString,
      order: maybeNumber,
      isOther: maybeBoolean,
    }),
  ),
});
export type Series = z.output<typeof Series>;

export function searchParameters({ dataset, query, projects, environments, range }: Search): Query {
  // Without `project`, older servers search only the projects of the caller's teams.
  const project = projects?.length ? projects : -1;
  return { dataset, query: query || undefined, project, environment: environments, ...range };
}

/** Whether the server is too old to have the dataset that it was asked for. */
export function lacksDataset(error: unknown): boolean {
  return hasStatus(error, 400) && /^(invalid |unknown )?dataset\b/i.test(error.detail);
}

/** `pageSize` is for the endpoints that allow more than the usual 100. */
type TableRange = PageRange & { pageSize?: number };

/** Pages through an endpoint that answers with `{data, meta}`. */
export async function readTable(api: Api, path: string, query: Query, range: TableRange): Promise<Table> {
  const Answer = z.object({ data: z.array(z.unknown()), meta: maybe(TableMeta) });
  let meta: TableMeta | null | undefined;
  const fetchPage: FetchPage<Row> = async (cursor, size) => {
    const options = { query: { ...query, per_page: range.pageSize ?? size, cursor } };
    const { data, headers } = await api.exchange(path, Answer, options);
    meta ??= data.meta;
    return { rows: parseRows(api, data.data, Row), next: nextCursor(headers) };
  };
  const rows = await collect(fetchPage, range);
  return { ...rows, meta: meta ?? {} };
}

export type TableQuery = Search &
  TableRange & { fields: readonly string[]; sort?: string | readonly string[] };

/** Rows of `fields`. Where columns and aggregates are mixed, the columns group. */
export function queryTable(api: Api, org: string, table: TableQuery): Promise<Table> {
  const query = { ...searchParameters(table), field: table.fields, sort: table.sort };
  return readTable(api, apiPath`/organizations/${org}/events/`, query, table);
}

export type SeriesQuery = Search & {
  aggregates: readonly string[];
  groupBy?: readonly string[];
  /** With `groupBy`: how many groups get a series of their own. The rest are summed up as one more. */
  limit?: number;
  sort?: string;
  /** In seconds. Without it the server chooses. */
  interval?: number;
};

export const MOST_GROUPS = 10;

/** One series for each aggregate and group. */
export async function querySeries(api: Api, org: string, series: SeriesQuery): Promise<Series[]> {
  const { aggregates, groupBy = [], limit = 5, sort = `-${aggregates[0]}`, interval } = series;
  const groups = groupBy.length > 0 ? { topEvents: Math.min(limit, MOST_GROUPS), sort } : {};
  const query = { ...searchParameters(series), ...groups, yAxis: aggregates };
  const answer = await api.find(
    apiPath`/organizations/${org}/events-timeseries/`,
    z.object({ timeSeries: listOf(Series) }),
    { query: { ...query, groupBy, interval } },
  );
  if (answer) return answer.timeSeries;
  const { queryStats } = await import("./event-stats.ts");
  return queryStats(api, org, query, series);
}
