import * as z from "zod/mini";
import { parseAggregate } from "../../../lib/api/aggregates.ts";
import { Dashboard, Widget } from "../../../lib/api/dashboards.ts";
import { sampledKey } from "../../../lib/api/sampling.ts";
import { boolean, maybeBoolean, maybeNumber, maybeString, number, string } from "../../../lib/base/schema.ts";
import {
  arg,
  choice,
  type FlagValues,
  integer,
  optionalArg,
  parsed,
  repeated,
  text,
} from "../../../lib/command/parameters.ts";

export const orgArg = optionalArg("org/project", "The organization, as in acme/; detected if left out");
export const dashboardArg = arg("dashboard", "Its title, id or URL, or org/title");

export const pickFlags = {
  index: integer({
    brief: "The widget's number, as `dashboard view` shows it",
    short: "i",
    min: 0,
    max: 999,
  }),
  title: text({ brief: "The widget's title", short: "t", placeholder: "title" }),
};

export const widgetFlags = {
  display: choice(
    ["line", "area", "bar", "table", "big_number", "categorical_bar", "text", "stacked_area", "top_n"],
    {
      brief: "How to draw it",
      short: "d",
    },
  ),
  dataset: choice(
    ["spans", "errors", "logs", "tracemetrics", "issue", "error-events", "transaction-like", "discover"],
    {
      brief: "What to query",
    },
  ),
  query: repeated(
    parsed(parseAggregate, {
      brief: "What to measure: count, p95:span.duration",
      short: "q",
      placeholder: "aggregate",
    }),
  ),
  where: text({ brief: "Sentry search query", short: "w", placeholder: "query" }),
  groupBy: repeated(text({ brief: 'A field to group by; "" for none', short: "g", placeholder: "field" })),
  sort: text({ brief: "A field or aggregate; -count is highest first", short: "s", placeholder: "field" }),
  limit: integer({ brief: "Most groups or rows", short: "n", min: 1, max: 25 }),
  description: text({ brief: "A description, or the Markdown of a text widget", placeholder: "text" }),
  col: integer({ brief: "Grid column, from 0 to 5", short: "x", min: 0, max: 5 }),
  row: integer({ brief: "Grid row, from 0", short: "y", min: 0, max: 999 }),
  width: integer({ brief: "Width in grid columns", min: 1, max: 6 }),
  height: integer({ brief: "Height in grid rows", min: 1, max: 99 }),
};
export type WidgetFlags = FlagValues<typeof widgetFlags>;

export const WidgetChange = z.object({ dashboard: Dashboard, widget: Widget, url: string });
export type WidgetChange = z.output<typeof WidgetChange>;

export const WidgetRemoval = z.object({
  deleted: boolean,
  dryRun: boolean,
  widgetTitle: string,
  widgetCount: number,
  url: string,
});
export type WidgetRemoval = z.output<typeof WidgetRemoval>;

export const Restored = z.object({ dashboard: Dashboard, orgSlug: string, revisionId: string, url: string });
export type Restored = z.output<typeof Restored>;

const measure = { valueType: maybeString, unit: maybeString };

const WidgetData = z.union([
  z.object({
    type: z.literal("timeseries"),
    /** Timestamps are in seconds. */
    series: z.array(
      z.object({
        label: string,
        values: z.array(z.object({ timestamp: number, value: maybeNumber, incomplete: maybeBoolean })),
        ...measure,
      }),
    ),
    ...sampledKey,
  }),
  z.object({
    type: z.literal("table"),
    columns: z.array(z.object({ name: string, label: string, type: maybeString, unit: maybeString })),
    rows: z.array(z.record(string, z.unknown())),
    ...sampledKey,
  }),
  z.object({
    type: z.literal("scalar"),
    value: z.nullable(z.union([number, string])),
    ...measure,
    ...sampledKey,
  }),
  z.object({ type: z.literal("text"), content: string }),
  z.object({ type: z.literal("unsupported"), reason: string }),
  z.object({ type: z.literal("error"), message: string }),
]);
export type WidgetData = z.output<typeof WidgetData>;

/** A dashboard with its widgets' data at one moment. */
export const Snapshot = z.extend(Dashboard, {
  period: string,
  fetchedAt: string,
  url: string,
  widgets: z.array(z.extend(Widget, { data: z.optional(WidgetData) })),
});
export type Snapshot = z.output<typeof Snapshot>;
