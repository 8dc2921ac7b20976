import type { SpanRow, TraceRow } from "../api/spans.ts";
import type { Attributes } from "../api/trace-items.ts";
import { flattenSpans, type SpanDetails, type Trace } from "../api/traces.ts";
import type { Page } from "../base/schema.ts";
import { formatDetails, formatSection, formatTable, joinBlocks } from "../terminal/table.ts";
import { oneLine, wrap } from "../terminal/text.ts";
import { formatAge, formatDuration, formatInstant, plural } from "../terminal/values.ts";
import type { View } from "../terminal/view.ts";
import { formatSpanTree } from "./span-tree.ts";

type Named = { op?: string | null; description?: string | null };

const nameOf = ({ op, description }: Named) => [op, description].filter(Boolean).join(" ");

export function formatMoment(time: number, view: View): string {
  return time ? `${formatInstant(time)} (${formatAge(time, view.now)})` : "";
}

export function formatAttributes(title: string, attributes: Attributes | undefined, view: View): string {
  const details = Object.entries(attributes ?? {}).map(
    ([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)] as const,
  );
  return formatSection(wrap(oneLine(title), view.width), (inner) => formatDetails(details, inner), view);
}

export function formatTraces({ data }: Page<TraceRow>, view: View): string {
  if (data.length === 0) return "No traces found.";
  return formatTable(
    data,
    [
      { title: "TRACE", cell: (row) => view.style.cyan(row.trace) },
      { title: "TRANSACTION", cell: (row) => row.transaction, shrinkTo: 22 },
      { title: "PROJECT", cell: (row) => row.project, drop: 1 },
      { title: "DURATION", cell: (row) => formatDuration(row["span.duration"]), align: "right" },
      { title: "WHEN", cell: (row) => formatAge(row.timestamp, view.now), drop: 2 },
    ],
    view,
  );
}

export function formatTrace(trace: Trace, view: View, flags: { spans: number }): string {
  const { style } = view;
  const errors = trace.errorCount > 0 ? `, ${style.red(plural(trace.errorCount, "error"))}` : "";
  return joinBlocks([
    wrap(style.bold(oneLine(trace.rootTransaction ?? "Trace")), view.width),
    formatDetails(
      [
        ["Trace", trace.traceId],
        ["Started", formatMoment((trace.startTimestamp ?? 0) * 1000, view)],
        ["Duration", formatDuration(trace.duration)],
        ["Contains", plural(trace.spanCount, "span") + errors],
        ["Projects", trace.projects.join(", ")],
      ],
      view,
    ),
    formatSpanTree(trace.spans, view, { depth: flags.spans }),
    ...flattenSpans(trace.spans).map((span) =>
      formatAttributes(`${span.span_id}  ${nameOf(span)}`, span.data, view),
    ),
  ]);
}

export function formatSpans({ data }: Page<SpanRow>, view: View): string {
  if (data.length === 0) return "No spans found.";
  return formatTable(
    data,
    [
      { title: "SPAN", cell: (row) => view.style.cyan(row.span_id) },
      { title: "OP", cell: (row) => row.op, shrinkTo: 14 },
      { title: "DESCRIPTION", cell: (row) => row.description, shrinkTo: 24 },
      { title: "PROJECT", cell: (row) => row.project_slug, drop: 2 },
      { title: "DURATION", cell: (row) => formatDuration(row.duration_ms), align: "right" },
      {
        title: "WHEN",
        cell: (row) => formatAge(row.start_timestamp && row.start_timestamp * 1000, view.now),
        drop: 3,
      },
      { title: "TRACE", cell: (row) => view.style.dim(row.trace_id), drop: 1 },
    ],
    view,
  );
}

function formatSpan(span: SpanDetails, view: View, depth: number): string {
  const hasMore = [span.children, span.errors, span.occurrences].some((each) => each.length > 0);
  return joinBlocks([
    wrap(view.style.bold(oneLine(nameOf(span)) || "Span"), view.width),
    formatDetails(
      [
        ["Span", span.span_id],
        ["Trace", span.trace_id],
        ["Project", span.project_slug],
        ["Started", formatMoment((span.start_timestamp ?? 0) * 1000, view)],
        ["Duration", formatDuration(span.duration_ms)],
        [
          "Within",
          span.ancestors.map((each) => `${view.style.dim(each.span_id ?? "")}  ${nameOf(each)}`).join("\n"),
        ],
      ],
      view,
    ),
    hasMore && formatSpanTree([span], view, { depth }),
    formatAttributes("Attributes", span.data, view),
  ]);
}

export function formatSpanDetails(spans: SpanDetails[], view: View, flags: { spans: number }): string {
  return joinBlocks(spans.map((span) => formatSpan(span, view, flags.spans)));
}
