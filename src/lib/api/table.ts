// The endpoints that answer with `{data, meta}`.

import * as z from "zod/mini";
import { maybe, maybeString, type Page, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { collect, type FetchPage, nextCursor, type PageRange, parseRows } from "./paging.ts";
import type { Query } from "./request.ts";

/** Its keys are the fields as they were asked for, dots and parentheses included. */
export const Row = z.record(string, z.unknown());
export type Row = z.output<typeof Row>;

/** Each field's type (`duration`, `integer`, `date`…) and unit (`millisecond`, `byte`…). */
export const TableMeta = z.looseObject({
  fields: maybe(z.record(string, maybeString)),
  units: maybe(z.record(string, maybeString)),
  /** `partial` where the answer was made from a sample. */
  dataScanned: maybeString,
});
export type TableMeta = z.output<typeof TableMeta>;

export type Table = Page<Row> & { meta: TableMeta; sampled?: true };

/** `pageSize` is for the endpoints that allow more than the usual 100. */
export type TableRange = PageRange & { pageSize?: number };

export const isPartial = (meta: { dataScanned?: string | null } | null | undefined) =>
  meta?.dataScanned === "partial";

/** A table's pages, and the `meta` of those that were read so far. */
export function tablePages(api: Api, path: string, query: Query, pageSize: number | undefined) {
  const Answer = z.object({ data: z.array(z.unknown()), meta: maybe(TableMeta) });
  let meta: TableMeta | null | undefined;
  const fetchPage: FetchPage<Row> = async (cursor, size) => {
    const options = { query: { ...query, per_page: pageSize ?? size, cursor } };
    const { data, headers } = await api.exchange(path, Answer, options);
    if (!meta || isPartial(data.meta)) meta = data.meta;
    return { rows: parseRows(api, data.data, Row), next: nextCursor(headers) };
  };
  return { fetchPage, meta: (): TableMeta => meta ?? {} };
}

export async function readTable(api: Api, path: string, query: Query, range: TableRange): Promise<Table> {
  const { fetchPage, meta } = tablePages(api, path, query, range.pageSize);
  const page = await collect(fetchPage, range);
  return { ...page, meta: meta(), ...(isPartial(meta()) && { sampled: true }) };
}
