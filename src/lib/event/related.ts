// What lies around an event, cut down to what helps to fix it: the issue's other events, the trace and the logs.

import * as z from "zod/mini";
import type { Event } from "../api/events.ts";
import type { IssueTag } from "../api/issue-tags.ts";
import { type Log, nanosecondsOf } from "../api/logs.ts";
import { durationOf, isProblem, type TraceSpan } from "../api/traces.ts";
import { boolean, number, string } from "../base/schema.ts";
import { formatOffset } from "./breadcrumbs.ts";
import { runsOf } from "./frames.ts";
import { withhold } from "./withhold.ts";

const MAX_VALUES = 5;

/** `percent` is of all the issue's events, and is 100 only if every one has the value. */
export const TagSpread = z.object({
  key: string,
  values: z.array(z.object({ value: string, percent: number })),
});
export type TagSpread = z.output<typeof TagSpread>;

/** False for tags that identify a person, or that repeat another tag. */
export function isTelling(key: string, keys: readonly string[]): boolean {
  return !/^user(\.|$)/.test(key) && !(key.endsWith(".name") && keys.includes(key.slice(0, -".name".length)));
}

export function spreadOf(tags: readonly IssueTag[]): TagSpread[] {
  const all = Math.max(0, ...tags.map(({ totalValues }) => totalValues ?? 0));
  if (all < 2) return [];
  const keys = tags.map(({ key }) => key);
  return tags
    .filter(({ key, topValues }) => topValues.length > 0 && isTelling(key, keys))
    .map(({ key, topValues }) => ({
      key,
      values: topValues.slice(0, MAX_VALUES).map(({ value, count }) => ({
        value: withhold({ key, value: value ?? "" }).value,
        percent: count === all ? 100 : Math.min(Math.round(((count ?? 0) / all) * 100), 99),
      })),
    }));
}

/** One span, or a run of `count` like ones, whose durations are summed. */
export const SpanRow = z.object({
  depth: number,
  name: string,
  milliseconds: z.nullable(number),
  count: number,
  /** Whether the event happened in it. */
  failed: boolean,
  errors: z.array(string),
});
export type SpanRow = z.output<typeof SpanRow>;

export function spanRowsOf(
  spans: readonly TraceSpan[],
  event: Event,
  parent?: TraceSpan,
  depth = 0,
): SpanRow[] {
  const nameOf = (span: TraceSpan) => {
    const project = span.project_slug !== parent?.project_slug && span.project_slug;
    const kind = isProblem(span) ? span.event_type : span.op;
    return [project && `[${project}]`, kind, span.description || span.transaction].filter(Boolean).join(" ");
  };
  const problemsOf = (span: TraceSpan) => [...span.errors, ...span.occurrences];
  const isFailing = (span: TraceSpan) =>
    [span, ...problemsOf(span)].some(({ event_id }) => event_id === event.eventID) ||
    (Boolean(span.span_id) && span.span_id === event.contexts?.trace?.span_id);
  const isPlain = (span: TraceSpan) =>
    span.children.length + problemsOf(span).length === 0 && !isFailing(span);
  const ordered = spans.toSorted((a, b) => (a.start_timestamp ?? 0) - (b.start_timestamp ?? 0));
  return runsOf(ordered, (span) => (isPlain(span) ? nameOf(span) : span)).flatMap((run) => {
    const [span] = run;
    const row = {
      depth,
      name: nameOf(span),
      milliseconds: Math.round(run.reduce((sum, each) => sum + (durationOf(each) ?? 0), 0) * 10) / 10 || null,
      count: run.length,
      failed: isFailing(span),
      errors: problemsOf(span)
        .filter(({ event_id }) => event_id !== event.eventID)
        .map(({ short_id, issue_id, description }) =>
          [short_id ?? issue_id, description].filter(Boolean).join(" "),
        ),
    };
    return [row, ...spanRowsOf(span.children, event, span, depth + 1)];
  });
}

/** In the form of a breadcrumb, with the project as its category. */
export function logRowOf(log: Log, { dateCreated }: Event) {
  const time = new Date(Number(nanosecondsOf(log) / 1_000_000n)).toJSON() ?? "";
  return {
    when: formatOffset(time, dateCreated ?? ""),
    category: log.project ?? "",
    level: log.severity ?? "",
    text: log.message ?? "",
  };
}
