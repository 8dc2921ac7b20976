// Sentry answers a search of spans, logs or metrics from a sample where there is much to read, and always where
// the window starts more than 31 days back. The young rows of such a window are then sampled too.

import * as z from "zod/mini";
import { HOUR, parseDuration } from "../base/time.ts";
import { parseTime } from "../terminal/values.ts";
import type { Api } from "./api.ts";
import { isTransient } from "./api-error.ts";
import { collectMerged } from "./paging.ts";
import type { Query } from "./request.ts";
import { isPartial, type Row, readTable, type Table, type TableRange, tablePages } from "./table.ts";

const DAY = 24 * HOUR;
const ALL_ROWS = { sampling: "HIGHEST_ACCURACY" };

/** The key of a result that may lack rows, or whose figures are estimates. */
export const sampledKey = { sampled: z.optional(z.literal(true)) };

export const ONLY_A_SAMPLE = "Beyond 30 days Sentry searches only a sample, about one row in eight.";

/** As `rangeQuery` gives it. */
export type Window = { statsPeriod?: string; start?: string; end?: string };

type Listing = TableRange & { range: Window; sort?: string | readonly string[] };

/** Whether a window that starts at this time is sure to be sampled. */
export const isSampledFrom = (start: number, now: number) => start <= now - 31 * DAY;

export function windowBetween(start: number, end: number): Window {
  return { statsPeriod: undefined, start: new Date(start).toISOString(), end: new Date(end).toISOString() };
}

function startOf({ statsPeriod, start = "" }: Window, now: number): number {
  return statsPeriod ? now - parseDuration(statsPeriod, "The period") : Date.parse(start);
}

export function warnIfSampled(api: Api, { sampled }: { sampled?: true }): void {
  if (sampled) {
    api.warn(
      "Sentry answered from a sample, so rows may be missing and figures are estimates. It does so beyond 30 days, and where there is much data: try a shorter --period.",
    );
  }
}

/** Reads the last 30 days apart from the rest, and merges the two. Undefined where that cannot be done. */
async function readInParts(
  api: Api,
  path: string,
  query: Query,
  listing: Listing,
): Promise<Table | undefined> {
  const now = api.now();
  const [start, end] = [startOf(listing.range, now), Date.parse(listing.range.end ?? "") || now];
  // The split is on the hour, so that the next page most likely splits at the same time.
  const border = Math.floor((now - 30 * DAY) / HOUR) * HOUR;
  const [sort = "-timestamp"] = [listing.sort ?? []].flat();
  if (!isSampledFrom(start, now) || end <= border || !/(^-?timestamp|\.duration)$/.test(sort))
    return undefined;

  const pagesIn = (window: Query) => tablePages(api, path, { ...query, ...window }, listing.pageSize);
  const recent = pagesIn({ ...windowBetween(border, end), ...ALL_ROWS });
  const older = pagesIn(windowBetween(start, border));
  const numberIn = (row: Row) => {
    const value = row[sort.replace(/^-/, "")];
    return (typeof value === "string" ? parseTime(value) : Number(value)) || 0;
  };
  const rank = (row: Row) => (sort.startsWith("-") ? numberIn(row) : -numberIn(row));
  const page = await collectMerged([recent.fetchPage, older.fetchPage], listing, rank);

  const staysRecent =
    sort === "-timestamp" && page.hasMore && page.data.every((row) => numberIn(row) > border);
  const sampled = isPartial(recent.meta()) || !staysRecent;
  const meta = { ...older.meta(), ...recent.meta(), dataScanned: sampled ? "partial" : "full" };
  return { ...page, meta, ...(sampled && { sampled }) };
}

/** Unaggregated rows, read so that Sentry samples as few of them as possible. */
export async function readRows(api: Api, path: string, query: Query, listing: Listing): Promise<Table> {
  const inParts = () => readInParts(api, path, query, listing);
  // Such a cursor has a place in each part.
  const continued = listing.cursor?.includes("|") && (await inParts());
  if (continued) return continued;
  const table = await readTable(api, path, query, listing);
  if (!table.sampled) return table;
  try {
    return (
      (!listing.cursor && (await inParts())) ||
      (await readTable(api, path, { ...query, ...ALL_ROWS }, listing))
    );
  } catch (error) {
    // Reading everything may take Sentry too long.
    if (isTransient(error)) return table;
    throw error;
  }
}

/** Like `readRows`, for an endpoint that does not report sampling. It is inferred from the time range. */
export async function readRowsByWindow(
  api: Api,
  path: string,
  query: Query,
  listing: Listing,
): Promise<Table> {
  const table = await readInParts(api, path, query, listing);
  if (table) return table;
  const isSampled = isSampledFrom(startOf(listing.range, api.now()), api.now());
  return { ...(await readTable(api, path, query, listing)), ...(isSampled && { sampled: true }) };
}
