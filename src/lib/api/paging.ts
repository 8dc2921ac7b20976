import * as z from "zod/mini";
import type { Page } from "../command/schema.ts";
import type { Api } from "./client.ts";
import type { RequestOptions } from "./request.ts";

export type PageRange = { limit: number; cursor?: string | undefined };

/** One page as the server cut it: it may be shorter or longer than the size asked for. */
export type FetchPage<T> = (
  cursor: string | undefined,
  size: number,
) => Promise<{ rows: T[]; next: string | undefined }>;

const LARGEST_PAGE = 100;
const START = "start";

/** The cursor of the next page. Sentry links one even from the last page, marked `results="false"`. */
export function nextCursor(headers: Headers): string | undefined {
  const next = headers
    .get("link")
    ?.split(/,\s*(?=<)/)
    .find((link) => link.includes('rel="next"'));
  return next?.includes('results="true"') ? /;\s*cursor="([^"]+)"/.exec(next)?.[1] : undefined;
}

/**
 * Gathers `limit` rows. A listing that stops inside a server page continues from `<cursor>+<rows to skip>`,
 * since the server's own cursor would jump over the rest of that page.
 */
export async function collect<T>(
  fetchPage: FetchPage<T>,
  { limit, cursor: from }: PageRange,
): Promise<Page<T>> {
  const [, serverCursor = from, skipped = "0"] = /^(.+)\+(\d+)$/.exec(from ?? "") ?? [];
  let cursor = serverCursor === START ? undefined : serverCursor;
  let skip = Number(skipped);
  const size = Math.min(LARGEST_PAGE, skip + limit);
  const data: T[] = [];
  const visited = new Set([cursor]);
  const finish = (next: string | undefined) => ({
    data,
    hasMore: next !== undefined,
    hasPrev: from !== undefined,
    nextCursor: next ?? null,
  });

  for (;;) {
    const { rows, next } = await fetchPage(cursor, size);
    const end = skip + limit - data.length;
    data.push(...rows.slice(skip, end));
    if (end < rows.length) return finish(`${cursor ?? START}+${end}`);
    // A server that hands out the same cursor again has nothing more to give.
    if (next === undefined || visited.has(next)) return finish(undefined);
    if (data.length === limit) return finish(next);
    skip = Math.max(0, skip - rows.length);
    cursor = next;
    visited.add(next);
  }
}

/** The rows that fit the schema; an odd one costs a warning, not the listing. */
export function parseRows<T>(api: Api, rows: readonly unknown[], row: z.ZodMiniType<T>): T[] {
  const parsed = rows.flatMap((each) => {
    const { success, data } = row.safeParse(each);
    return success ? [data] : [];
  });
  if (parsed.length < rows.length)
    api.warn(`Left out ${rows.length - parsed.length} of Sentry's rows, of an unknown shape.`);
  return parsed;
}

/** Pages through an endpoint that answers with an array. The issue list calls its size parameter `limit`. */
export function listPage<T>(
  api: Api,
  path: string,
  row: z.ZodMiniType<T>,
  {
    sizeParameter = "per_page",
    limit,
    cursor: from,
    ...options
  }: RequestOptions & PageRange & { sizeParameter?: string },
): Promise<Page<T>> {
  const rowsSchema = z.array(z.unknown());
  const fetchPage: FetchPage<T> = async (cursor, size) => {
    const query = { ...options.query, [sizeParameter]: size, cursor };
    const { data, headers } = await api.exchange(path, rowsSchema, { ...options, query });
    return { rows: parseRows(api, data, row), next: nextCursor(headers) };
  };
  return collect(fetchPage, { limit, cursor: from });
}

export async function listAll<T>(
  api: Api,
  path: string,
  row: z.ZodMiniType<T>,
  options?: RequestOptions,
): Promise<T[]> {
  return (await listPage(api, path, row, { ...options, limit: Number.POSITIVE_INFINITY })).data;
}
