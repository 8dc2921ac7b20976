import * as z from "zod/mini";
import { CliError, invalidValue } from "../base/errors.ts";
import type { Page } from "../base/schema.ts";
import type { Api } from "./api.ts";
import type { RequestOptions } from "./request.ts";

export type PageRange = { limit: number; cursor?: string | undefined };

/** One page as the server cut it: it may be shorter or longer than the size asked for. */
export type FetchPage<T> = (
  cursor: string | undefined,
  size: number,
) => Promise<{ rows: T[]; next: string | undefined }>;

const MAX_PAGE_SIZE = 100;
const START = "start";
const END = "end";

/** The cursor of the next page. Sentry links one even from the last page, marked `results="false"`. */
export function nextCursor(headers: Headers): string | undefined {
  const links = headers.get("link");
  // Most lists have one page, and need not wait for the patterns below to be compiled.
  if (!links?.includes('results="true"')) return undefined;
  const next = links.split(/,\s*(?=<)/).find((link) => link.includes('rel="next"'));
  return next?.includes('results="true"') ? /;\s*cursor="([^"]+)"/.exec(next)?.[1] : undefined;
}

/**
 * Each row from a cursor on, with the cursor that continues after it. Inside a server page that is
 * `<cursor>+<rows to skip>`, since the server's own cursor would jump over the rest of the page.
 */
async function* walk<T>(fetchPage: FetchPage<T>, from: string, limit: number) {
  const [, first = from, skipped = "0"] = /^(.+)\+(\d+)$/.exec(from) ?? [];
  let skip = Number(skipped);
  const size = Math.min(MAX_PAGE_SIZE, skip + limit);
  const visited = new Set<string>();
  for (let cursor = first; cursor !== END; ) {
    visited.add(cursor);
    const { rows, next } = await fetchPage(cursor === START ? undefined : cursor, size);
    // A server that hands out the same cursor again has nothing more to give.
    const following = next === undefined || visited.has(next) ? END : next;
    for (const [index, row] of rows.entries()) {
      if (index >= skip) yield { row, after: index + 1 < rows.length ? `${cursor}+${index + 1}` : following };
    }
    skip = Math.max(0, skip - rows.length);
    cursor = following;
  }
}

/**
 * Merges `limit` rows from listings that are each sorted by `rank`, highest first, alternating on ties. The cursor
 * holds a position in each listing.
 */
export async function collectMerged<T>(
  listings: readonly FetchPage<T>[],
  { limit, cursor }: PageRange,
  rank: (row: T) => number,
): Promise<Page<T>> {
  const places = listings.length === 1 && cursor ? [cursor] : cursor?.split("|");
  if (cursor && places?.length !== listings.length) {
    throw invalidValue("--cursor", cursor, "a nextCursor of this same listing");
  }
  const readers = await Promise.all(
    listings.map(async (fetchPage, index) => {
      const place = places?.[index] || START;
      const rows = walk(fetchPage, place, limit);
      return { rows, place, taken: 0, head: (await rows.next()).value };
    }),
  );

  const data: T[] = [];
  for (let count = 1; count <= limit; count += 1) {
    const [best] = readers
      .flatMap((reader) => (reader.head ? [{ reader, ...reader.head }] : []))
      .sort((a, b) => rank(b.row) - rank(a.row) || a.reader.taken - b.reader.taken);
    if (!best) break;
    const { reader, row, after } = best;
    data.push(row);
    reader.place = after;
    reader.taken += 1;
    if (count < limit) reader.head = (await reader.rows.next()).value;
  }
  const reached = readers.map(({ head, place }) => (head ? place : END));
  const hasMore = reached.some((place) => place !== END);
  return { data, hasMore, hasPrev: cursor !== undefined, nextCursor: hasMore ? reached.join("|") : null };
}

/** Gathers `limit` rows, and the cursor that continues at exactly the next one. */
export function collect<T>(fetchPage: FetchPage<T>, range: PageRange): Promise<Page<T>> {
  return collectMerged([fetchPage], range, () => 0);
}

/**
 * The rows that fit the schema. An invalid row causes a warning. If none fits, that is an error unless `hasOthers`, as
 * the listing would look empty.
 */
export function parseRows<T>(
  api: Api,
  rows: readonly unknown[],
  row: z.ZodMiniType<T>,
  hasOthers = false,
): T[] {
  const parsed = rows.flatMap((each) => {
    const { success, data } = row.safeParse(each);
    return success ? [data] : [];
  });
  if (parsed.length === 0 && rows.length > 0 && !hasOthers) {
    const field = row.safeParse(rows[0]).error?.issues[0]?.path.join(".");
    throw new CliError(
      "api_error",
      `The server sent a list of ${rows.length}, but no row can be read${field ? `: "${field}" is missing or odd` : ""}.`,
      "It may not be a Sentry. With --verbose you see the request, and `sentry api` shows its answer as it is.",
    );
  }
  if (parsed.length < rows.length)
    api.warn(`Left out ${rows.length - parsed.length} of Sentry's rows, of an unknown shape.`);
  return parsed;
}

type ListOptions = RequestOptions & { sizeParameter?: string };

/** The pages of an endpoint that answers with an array. The issue list calls its size parameter `limit`. */
export function pagesOf<T>(
  api: Api,
  path: string,
  row: z.ZodMiniType<T>,
  { sizeParameter = "per_page", ...options }: ListOptions,
): FetchPage<T> {
  const rowsSchema = z.array(z.unknown());
  let hasRows = false;
  return async (cursor, size) => {
    const query = { ...options.query, [sizeParameter]: size, cursor };
    const { data, headers } = await api.exchange(path, rowsSchema, { ...options, query });
    const next = nextCursor(headers);
    const rows = parseRows(api, data, row, hasRows || (next !== undefined && data.length === 1));
    hasRows ||= rows.length > 0;
    return { rows, next };
  };
}

/** For what the server cannot filter by. Whole pages are read, as few rows of each may be kept. */
export function keeping<T>(pages: FetchPage<T>, keep: ((row: T) => boolean) | undefined): FetchPage<T> {
  if (!keep) return pages;
  return async (cursor) => {
    const { rows, next } = await pages(cursor, MAX_PAGE_SIZE);
    return { rows: rows.filter(keep), next };
  };
}

export function listPage<T>(
  api: Api,
  path: string,
  row: z.ZodMiniType<T>,
  { limit, cursor, ...options }: ListOptions & PageRange,
): Promise<Page<T>> {
  return collect(pagesOf(api, path, row, options), { limit, cursor });
}

export async function listAll<T>(
  api: Api,
  path: string,
  row: z.ZodMiniType<T>,
  options?: RequestOptions,
): Promise<T[]> {
  return (await listPage(api, path, row, { ...options, limit: Number.POSITIVE_INFINITY })).data;
}

/** The most rows that one page holds, and so the most ids that one request may name. */
export const BATCH = 100;

export function inBatches<T>(items: readonly T[]): Array<[T, ...T[]]> {
  return Array.from(
    { length: Math.ceil(items.length / BATCH) },
    (_, index) => items.slice(index * BATCH, (index + 1) * BATCH) as [T, ...T[]],
  );
}
