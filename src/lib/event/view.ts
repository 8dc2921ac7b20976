import stringWidth from "fast-string-width";
import type { Event, ListedEvent } from "../api/events.ts";
import type { Trace } from "../api/traces.ts";
import { isRecord } from "../base/json.ts";
import { type Detail, formatDetails, formatSection, joinBlocks } from "../terminal/table.ts";
import { oneLine, pad, truncate, wrap } from "../terminal/text.ts";
import {
  formatAge,
  formatCount,
  formatMilliseconds,
  formatTime,
  parseTime,
  plural,
} from "../terminal/values.ts";
import type { View } from "../terminal/view.ts";
import { formatSpanTree } from "../trace/span-tree.ts";
import {
  asText,
  type Breadcrumb,
  breadcrumbsOf,
  loggedMessageOf,
  replayIdOf,
  requestOf,
  stacksOf,
} from "./entries.ts";
import { inLevelColour } from "./issue-facts.ts";
import type { EventView } from "./results.ts";
import { formatStacks } from "./stack-trace.ts";
import type { ViewFlags } from "./view-flags.ts";

const RECENT_BREADCRUMBS = 8;
const TELLING_HEADERS = /^(content-type|referer|user-agent)$/i;
const GUTTER = "    ";

export function formatUser({ user }: Pick<ListedEvent, "user">): string | undefined {
  return user?.email ?? user?.username ?? user?.id ?? user?.ip_address ?? undefined;
}

/** Labelled values in as many columns as fit. A pipe gets one on each line. */
function formatGrid(details: readonly Detail[], view: View): string {
  const isFlat = details.every(([, value]) => value && !/[\n\t]/.test(value));
  for (const count of isFlat && Number.isFinite(view.width) && details.length > 4 ? [3, 2] : []) {
    const height = Math.ceil(details.length / count);
    const columns = Array.from({ length: count }, (_, index) => {
      const part = details.slice(index * height, (index + 1) * height);
      const lines = formatDetails(part, { ...view, width: Number.POSITIVE_INFINITY }).split("\n");
      return { lines, width: Math.max(...lines.map((line) => stringWidth(line))) };
    });
    const rows = Array.from({ length: height }, (_, row) =>
      columns.map(({ lines, width }) => pad(lines[row] ?? "", width)).join(GUTTER),
    );
    if (stringWidth(rows[0] ?? "") <= view.width) return rows.map((row) => row.trimEnd()).join("\n");
  }
  return formatDetails(details, view);
}

function describeBreadcrumb({ message, data }: Breadcrumb): string {
  if (message) return message;
  if (data?.url)
    return [data.method, data.url, data.status_code && `→ ${data.status_code}`].filter(Boolean).join(" ");
  if (data?.to) return [data.from, "→", data.to].filter(Boolean).join(" ");
  return asText(data ?? "");
}

/** The last ones, each with how long before the event it came. */
function formatBreadcrumbs(event: Event, view: View, full: boolean): string {
  const { style } = view;
  const all = breadcrumbsOf(event);
  const rows = (full ? all : all.slice(-RECENT_BREADCRUMBS)).map((crumb) => {
    const lead = parseTime(event.dateCreated ?? "") - parseTime(crumb.timestamp ?? "");
    const when = Number.isNaN(lead) ? "" : `${lead < 0 ? "+" : "-"}${formatMilliseconds(Math.abs(lead))}`;
    return { crumb, when, category: oneLine(crumb.category ?? crumb.type ?? "") };
  });
  const widest = (key: "when" | "category") => Math.max(...rows.map((row) => stringWidth(row[key])));
  const [whenWidth, categoryWidth] = [widest("when"), widest("category")];
  const lines = rows.map(({ crumb, when, category }) => {
    const text = oneLine(describeBreadcrumb(crumb));
    const isLoud = ["warning", "error", "fatal"].includes(crumb.level ?? "");
    const label = style.dim(`${pad(when, whenWidth, "right")}  ${pad(category, categoryWidth)}`);
    const line = `${label}  ${isLoud ? inLevelColour(text, crumb.level, style) : text}`;
    return full ? wrap(line, view.width) : truncate(line, view.width);
  });
  const earlier = all.length - rows.length;
  return [...(earlier > 0 ? [style.dim(`… ${plural(earlier, "earlier breadcrumb")}`)] : []), ...lines].join(
    "\n",
  );
}

/** Unless all is asked for, a long value is cut to a few lines. */
function brief(text: string, view: View, full: boolean): string {
  return full ? text : truncate(oneLine(text), view.width * 2);
}

function formatRequest(event: Event, view: View, full: boolean): string {
  const request = requestOf(event);
  if (!request) return "";
  const { method, url, query, headers, body } = request;
  const search = query.map((pair) => pair.join("=")).join("&");
  const details: Detail[] = [
    ...headers.filter(([name]) => full || TELLING_HEADERS.test(name)),
    ["Body", body],
  ];
  return [
    wrap(oneLine(`${view.style.bold(method)} ${url}${search && view.style.dim(`?${search}`)}`), view.width),
    formatDetails(
      details.map(([name, value]) => [name, brief(value ?? "", view, full)]),
      view,
    ),
  ]
    .filter(Boolean)
    .join("\n");
}

/** What the app attached by itself, and with `full` what the SDK knew of its surroundings. */
function extrasOf({ context, contexts }: Event, view: View, full: boolean): Detail[] {
  return [...Object.entries(context ?? {}), ...Object.entries((full && contexts) || {})].map(
    ([name, value]) => [name, brief(asText(value), view, full)],
  );
}

/** What a performance issue, a cron monitor or an uptime check has in the place of a stack. */
function evidenceOf({ occurrence }: Event): Detail[] {
  const rows = isRecord(occurrence) ? [occurrence.evidenceDisplay].flat().filter(isRecord) : [];
  return rows.map(({ name, value }) => [asText(name), asText(value)]);
}

export function eventDetails(event: Event, view: View): Detail[] {
  const { dateCreated, sdk } = event;
  return [
    ["When", formatTime(dateCreated) && `${formatTime(dateCreated)} (${formatAge(dateCreated, view.now)})`],
    ["User", formatUser(event)],
    ["SDK", [sdk?.name, sdk?.version].filter(Boolean).join(" ")],
    ["Replay", replayIdOf(event)],
  ];
}

/** Everything below the heading, in the order in which one reads it to find a cause. */
export function formatEventBody(
  event: Event,
  trace: Trace | null,
  view: View,
  { full, spans, title }: ViewFlags & { title?: string | null },
): string {
  const { style } = view;
  const stacks = stacksOf(event);
  const hasFrames = stacks.some(({ frames }) => frames.length > 0);
  const message = loggedMessageOf(event);
  const tags = event.tags.map(({ key, value }): Detail => [key, value]);
  const sections: Array<[heading: string, body: (inner: View) => string, note?: string]> = [
    ["Message", (inner) => (message === title ? "" : wrap(message, inner.width))],
    ["Evidence", (inner) => formatDetails(evidenceOf(event), inner)],
    [
      hasFrames ? "Stack trace" : "Exception",
      (inner) => formatStacks(stacks, inner, { title, full }),
      hasFrames ? "most recent call first" : undefined,
    ],
    ["Breadcrumbs", (inner) => formatBreadcrumbs(event, inner, full)],
    ["Request", (inner) => formatRequest(event, inner, full)],
    ["Tags", (inner) => formatGrid(tags, inner)],
    ["Extra data", (inner) => formatDetails(extrasOf(event, inner, full), inner)],
    ["Trace", (inner) => formatSpanTree(trace?.spans ?? [], inner, { depth: spans }), trace?.traceId],
  ];
  return joinBlocks(
    sections.map(([heading, body, note]) => {
      const aside = note ? style.dim(truncate(`  ${note}`, view.width - heading.length)) : "";
      return formatSection(heading, body, view).replace("\n", () => `${aside}\n`);
    }),
  );
}

/** Several views, with a rule between them. */
export function joinViews(views: readonly string[], { style, width }: View): string {
  return views.join(`\n\n${style.dim("─".repeat(Math.min(width, 80)))}\n\n`);
}

function formatEvent(event: EventView, view: View, flags: ViewFlags): string {
  const files = event.attachments.map(({ name, size }): Detail => [name, `${formatCount(size ?? 0)} bytes`]);
  return joinBlocks([
    wrap(view.style.bold(oneLine(event.title ?? event.eventID)), view.width),
    formatDetails([["Event", event.eventID], ["Culprit", event.culprit], ...eventDetails(event, view)], view),
    formatEventBody(event, event.trace, view, { ...flags, title: event.title }),
    formatSection("Attachments", (inner) => formatDetails(files, inner), view),
  ]);
}

export function formatEvents(data: EventView | EventView[], view: View, flags: ViewFlags): string {
  return joinViews(
    [data].flat().map((event) => formatEvent(event, view, flags)),
    view,
  );
}
