import * as z from "zod/mini";
import { boolean, number, string } from "../../../lib/base/schema.ts";

const Row = z.object({
  org: string,
  id: string,
  shortId: z.nullable(string),
  title: string,
  /** `uncertain` where a request failed, and the issue could not show afterwards whether it was carried out. */
  outcome: z.enum(["planned", "changed", "unchanged", "uncertain"]),
  reason: z.nullable(string),
});

/** What became of each of several issues. */
export const BulkReport = z.object({
  dryRun: boolean,
  total: number,
  changed: number,
  hasMore: boolean,
  issues: z.array(Row),
});
export type BulkReport = z.output<typeof BulkReport>;
export type ReportRow = z.output<typeof Row>;
export type Outcome = Pick<ReportRow, "outcome" | "reason">;

export function isBulkReport<T extends object>(data: T): data is Extract<T, BulkReport> {
  return !("id" in data);
}
