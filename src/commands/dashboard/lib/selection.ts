import { isAggregate } from "../../../lib/api/aggregates.ts";
import type { WidgetQuery } from "../../../lib/api/dashboards.ts";

export const CHARTS = ["line", "area", "bar", "stacked_area", "top_n"];

export type Selection = { fields: string[]; columns: string[]; aggregates: string[] };

/** What a query selects. Old widgets have only `fields`, and some new ones only the other two. */
export function selectionOf(query: Partial<WidgetQuery>): Selection {
  const listed = query.fields ?? [];
  const columns = query.columns ?? listed.filter((field) => !isAggregate(field));
  const aggregates = query.aggregates ?? listed.filter(isAggregate);
  return { fields: listed.length > 0 ? listed : [...columns, ...aggregates], columns, aggregates };
}

/** `sort` in terms of one of `fields`, if it means one: `-count` is `-count()`, `p95_span_duration` is `p95(span.duration)`. */
export function sortAmong(fields: readonly string[], sort: string): string | undefined {
  const alias = (field: string) => field.replace(/\W+/g, "_").replace(/^_|_$/g, "");
  const name = sort.replace(/^-/, "");
  if (/^equation\[\d+\]$/.test(name))
    return fields.some((field) => field.startsWith("equation|")) ? sort : undefined;
  const field = fields.find((each) => each === name) ?? fields.find((each) => alias(each) === alias(name));
  return field && (sort.startsWith("-") ? `-${field}` : field);
}
