import * as z from "zod/mini";
import { maybeNumber } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { apiPath, type Query } from "./request.ts";

export const TraceCounts = z.object({
  spanCount: maybeNumber,
  errorCount: maybeNumber,
  logCount: maybeNumber,
  performanceIssueCount: maybeNumber,
});

/** What a trace holds, without reading it. Servers differ in what they call each count. */
export async function countInTrace(
  api: Api,
  org: string,
  traceId: string,
  range: Query,
): Promise<z.output<typeof TraceCounts>> {
  const path = apiPath`/organizations/${org}/trace-meta/${traceId}/`;
  const meta = await api.request(path, z.record(z.string(), maybeNumber), { query: range });
  return {
    spanCount: meta.spansCount ?? meta.span_count,
    errorCount: meta.errorsCount ?? meta.errors,
    logCount: meta.logsCount ?? meta.logs,
    performanceIssueCount: meta.performanceIssuesCount ?? meta.performance_issues,
  };
}
