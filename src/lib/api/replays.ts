import * as z from "zod/mini";
import { isRecord } from "../base/json.ts";
import {
  listOf,
  maybe,
  maybeBoolean,
  maybeNumber,
  maybeString,
  number,
  type Page,
  string,
} from "../base/schema.ts";
import type { Api } from "./api.ts";
import { searchParameters, type TableQuery } from "./explore.ts";
import { pagesOf, parseRows } from "./paging.ts";
import { apiPath } from "./request.ts";
import { readTable, type Table } from "./table.ts";

const Product = maybe(z.looseObject({ name: maybeString, version: maybeString }));
const strings = listOf(string);

/** Of a deleted replay, which is `is_archived`, hardly more than the id is left. */
export const Replay = z.looseObject({
  id: string,
  project_id: maybeString,
  started_at: maybeString,
  finished_at: maybeString,
  /** In seconds. */
  duration: maybeNumber,
  activity: maybeNumber,
  user: maybe(z.looseObject({ id: maybeString, email: maybeString, display_name: maybeString })),
  environment: maybeString,
  releases: strings,
  dist: maybeString,
  platform: maybeString,
  browser: Product,
  os: Product,
  sdk: Product,
  device: maybe(z.looseObject({ name: maybeString })),
  urls: strings,
  tags: maybe(z.record(string, z.unknown())),
  count_errors: maybeNumber,
  count_warnings: maybeNumber,
  count_infos: maybeNumber,
  count_dead_clicks: maybeNumber,
  count_rage_clicks: maybeNumber,
  count_segments: maybeNumber,
  count_urls: maybeNumber,
  error_ids: strings,
  warning_ids: strings,
  info_ids: strings,
  trace_ids: strings,
  has_viewed: maybeBoolean,
  is_archived: maybeBoolean,
});
export type Replay = z.output<typeof Replay>;

export async function listReplays(
  api: Api,
  org: string,
  search: Omit<TableQuery, "dataset">,
): Promise<Page<Replay>> {
  const { meta: _, ...page } = await readReplays(api, org, search);
  return { ...page, data: parseRows(api, page.data, Replay) };
}

export async function findReplay(api: Api, org: string, id: string): Promise<Replay | undefined> {
  return (await api.find(apiPath`/organizations/${org}/replays/${id}/`, z.object({ data: Replay })))?.data;
}

export async function replayIdOfTrace(api: Api, org: string, traceId: string): Promise<string | undefined> {
  const search = { query: `trace:${traceId}`, range: { statsPeriod: "90d" }, fields: ["id"], limit: 1 };
  return (await listReplays(api, org, search)).data[0]?.id;
}

/** One of rrweb's events. Type 4 is a new page, and type 5 is Sentry's own. */
const RecordingEvent = z.looseObject({ type: number, timestamp: number, data: z.unknown() });
export type RecordingEvent = z.output<typeof RecordingEvent>;

/** The SDK stamps some events in seconds. As milliseconds, those would be before 1974. */
const inMilliseconds = (time: number) => (time < 1e11 ? Math.round(time * 1000) : time);

/** A recording's segments, a page at a time, since a long one is many megabytes. Times are all in milliseconds. */
export async function* readSegments(
  api: Api,
  org: string,
  { id, project_id }: Replay,
): AsyncGenerator<RecordingEvent[]> {
  if (!project_id) return;
  const path = apiPath`/projects/${org}/${project_id}/replays/${id}/recording-segments/`;
  const fetchPage = pagesOf(api, path, z.array(z.unknown()), {});
  const visited = new Set<string | undefined>();
  for (let cursor: string | undefined; !visited.has(cursor); ) {
    visited.add(cursor);
    const { rows, next } = await fetchPage(cursor, 100);
    for (const segment of rows) {
      const events = parseRows(api, segment, RecordingEvent, true);
      yield events.map((event) => ({ ...event, timestamp: inMilliseconds(event.timestamp) }));
    }
    cursor = next;
  }
}

function readReplays(api: Api, org: string, search: Omit<TableQuery, "dataset">): Promise<Table> {
  const { fields: field, sort } = search;
  const query = { ...searchParameters({ ...search, dataset: "" }), dataset: undefined, field, sort };
  return readTable(api, apiPath`/organizations/${org}/replays/`, query, search);
}

/** Replays as a table. They have an endpoint of their own, which nests `user.email` and names no types. */
export async function queryReplays(api: Api, org: string, table: TableQuery): Promise<Table> {
  const { fields } = table;
  const topmost = [...new Set(fields.map((name) => name.replace(/\..*/, "")))];
  const page = await readReplays(api, org, { ...table, fields: topmost });
  const read = (row: unknown, name: string) =>
    name.split(".").reduce((value, key) => (isRecord(value) ? value[key] : undefined), row) ?? null;
  const typeOf = (name: string) => (name === "duration" ? "duration" : name.endsWith("_at") ? "date" : null);
  return {
    ...page,
    data: page.data.map((row) => Object.fromEntries(fields.map((name) => [name, read(row, name)]))),
    meta: {
      fields: Object.fromEntries(fields.map((name) => [name, typeOf(name)])),
      units: { duration: "second" },
    },
  };
}
