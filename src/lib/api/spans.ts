import * as z from "zod/mini";
import { maybeNumber, maybeString, type Page, string } from "../base/schema.ts";
import { parseTime } from "../terminal/values.ts";
import type { Api } from "./api.ts";
import { queryTable, type Search } from "./explore.ts";
import { type PageRange, parseRows } from "./paging.ts";
import { lacksDataset, narrowQuery } from "./search.ts";

/** A trace, as one of its transactions stands for it. */
export const TraceRow = z.looseObject({
  trace: string,
  id: maybeString,
  transaction: maybeString,
  timestamp: maybeString,
  "span.duration": maybeNumber,
  project: maybeString,
});
export type TraceRow = z.output<typeof TraceRow>;

const SpanFields = z.looseObject({
  ...TraceRow.shape,
  id: string,
  parent_span: maybeString,
  "span.op": maybeString,
  description: maybeString,
});

export const SpanRow = z.looseObject({
  span_id: string,
  trace_id: string,
  parent_span_id: maybeString,
  op: maybeString,
  description: maybeString,
  duration_ms: maybeNumber,
  /** In seconds. */
  start_timestamp: maybeNumber,
  project_slug: maybeString,
  transaction: maybeString,
});
export type SpanRow = z.output<typeof SpanRow>;

type Listed<T> = Page<T> & { sampled?: true };

export const SPAN_ORDERS = ["date", "duration"] as const;

type SpanSearch = Omit<Search, "dataset"> &
  PageRange & { sort: (typeof SPAN_ORDERS)[number]; attributes?: readonly string[] };

const sortOf = ({ sort }: SpanSearch, duration = "span.duration") =>
  sort === "date" ? "-timestamp" : `-${duration}`;

async function querySpans<T>(
  api: Api,
  org: string,
  row: z.ZodMiniType<T> & { shape: object },
  { filter, attributes = [], ...search }: SpanSearch & { filter: string | undefined },
): Promise<Listed<T>> {
  const { meta: _, ...page } = await queryTable(api, org, {
    ...search,
    dataset: "spans",
    fields: [...new Set([...Object.keys(row.shape), ...attributes])],
    query: narrowQuery(filter, search.query),
    sort: sortOf(search),
  });
  return { ...page, data: parseRows(api, page.data, row) };
}

/** Older servers keep no spans to search, only transactions. */
async function listTransactions(api: Api, org: string, search: SpanSearch): Promise<Listed<TraceRow>> {
  const duration = "transaction.duration";
  const fields = Object.keys(TraceRow.shape).map((field) => (field === "span.duration" ? duration : field));
  const table = { ...search, dataset: "transactions", fields, sort: sortOf(search, duration) };
  const { meta: _, ...page } = await queryTable(api, org, table);
  const rows = page.data.map((row) => ({ ...row, "span.duration": row[duration] }));
  return { ...page, data: parseRows(api, rows, TraceRow) };
}

export function listTraces(api: Api, org: string, search: SpanSearch): Promise<Listed<TraceRow>> {
  return querySpans(api, org, TraceRow, { ...search, filter: "is_transaction:true" }).catch(
    (error: unknown) => (lacksDataset(error) ? listTransactions(api, org, search) : Promise.reject(error)),
  );
}

export async function listSpans(
  api: Api,
  org: string,
  { traceId, ...search }: SpanSearch & { traceId?: string },
): Promise<Listed<SpanRow>> {
  const page = await querySpans(api, org, SpanFields, { ...search, filter: traceId && `trace:${traceId}` });
  // Sentry answers a misspelt attribute with a column of blanks, which must not pass for one that exists.
  const found = search.attributes?.filter((name) => page.data.some((row) => (row[name] ?? "") !== "")) ?? [];
  const data = page.data.map((row) => ({
    ...Object.fromEntries(found.map((name) => [name, row[name] ?? null])),
    span_id: row.id,
    trace_id: row.trace,
    parent_span_id: row.parent_span || null,
    op: row["span.op"],
    description: row.description,
    duration_ms: row["span.duration"],
    start_timestamp: parseTime(row.timestamp ?? "") / 1000 || null,
    project_slug: row.project,
    transaction: row.transaction,
  }));
  return { ...page, data };
}
