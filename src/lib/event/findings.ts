// What a performance issue, a monitor, a browser's report or a user's feedback has in the place of a stack.

import type { Event } from "../api/events.ts";
import { formatMilliseconds } from "../terminal/values.ts";
import { dataOf, type Fields, fieldsOf, isEmpty, recordsOf, textOf } from "./entries.ts";
import { callOf, frameOfSpan } from "./frames.ts";
import type { Stack } from "./stacks.ts";

type Finding = [name: string, value: string];

const REPORTS = ["csp", "hpkp", "expectct", "expectstaple"];
/** Contexts that are the issue itself. */
export const FINDING_CONTEXTS = ["feedback", "monitor", "uptime", "metric_alert"];
const ROLES = { parent: "Parent span", cause: "Preceding span", offender: "Offending span" };
/** Ids of Sentry's own rows, and what the spans say better. */
const BOOKKEEPING = /span ids$|^(detector|alert|data packet source) id$|^op$/i;
const OF_SPANS = /span|^transaction( name)?$/i;

/** `blocked_uri` and `blockedUri` as "Blocked uri". */
function labelOf(key: string): string {
  const words = key.replace(/([a-z])([A-Z])/g, "$1 $2").replace(/[_-]/g, " ");
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}

function rowsOf(fields: unknown): Finding[] {
  return Object.entries(fieldsOf(fields)).flatMap(([key, value]): Finding[] =>
    isEmpty(value) ? [] : [[labelOf(key), textOf(value)]],
  );
}

/** The keys of `evidenceData` are in camel case or in snake case, by the server's age. */
function spansIn(event: Event, role: string): Fields[] {
  const data = fieldsOf(fieldsOf(event.occurrence).evidenceData ?? event.perfProblem);
  const ids = new Set<unknown>([data[`${role}SpanIds`] ?? data[`${role}_span_ids`] ?? []].flat());
  return recordsOf(dataOf(event, "spans")).filter(({ span_id }) => ids.has(span_id));
}

/** A query that ran fifty times is one row. */
function spanRows(label: string, spans: readonly Fields[]): Finding[] {
  const totals = new Map<string, { count: number; seconds: number }>();
  for (const { op, description, start_timestamp: start, timestamp: end } of spans) {
    const name = [op, description].map(textOf).filter(Boolean).join(": ");
    const { count = 0, seconds = 0 } = totals.get(name) ?? {};
    const taken = typeof start === "number" && typeof end === "number" ? end - start : 0;
    totals.set(name, { count: count + 1, seconds: seconds + taken });
  }
  return [...totals].map(([name, { count, seconds }]) => {
    const cost = [count > 1 && `${count} times`, seconds > 0 && formatMilliseconds(seconds * 1000)].filter(
      Boolean,
    );
    return [label, cost.length > 0 ? `${name} (${cost.join(", ")})` : name];
  });
}

export function findingsOf(event: Event): Finding[] {
  const { subtitle, evidenceDisplay, evidenceData } = fieldsOf(event.occurrence);
  const spans = Object.entries(ROLES).flatMap(([role, label]) => spanRows(label, spansIn(event, role)));
  const displayed = recordsOf(evidenceDisplay).map(
    ({ name, value }): Finding => [textOf(name), textOf(value)],
  );
  const rows = [
    ...spans,
    ...displayed.filter(([name]) => spans.length === 0 || !/span/i.test(name)),
    ...REPORTS.flatMap((type) => rowsOf(dataOf(event, type))),
    ...FINDING_CONTEXTS.flatMap((name) =>
      rowsOf({ ...fieldsOf(event.contexts?.[name]), type: null }).map(
        ([label, value]): Finding => [
          name === "feedback" ? label : `${labelOf(name)} ${label.toLowerCase()}`,
          value,
        ],
      ),
    ),
    ...rowsOf(evidenceData).filter(
      ([name]) => !BOOKKEEPING.test(name) && !(spans.length > 0 && OF_SPANS.test(name)),
    ),
  ];
  const summary = textOf(subtitle);
  if (!rows.some(([, value]) => value.includes(summary))) rows.unshift(["Summary", summary]);
  // A detector says much of it twice: once for display, and once as data.
  const unique = new Map(rows.map((row) => [`${labelOf(row[0])}\n${row[1]}`, row]));
  return [...unique.values()].filter(([, value]) => value);
}

/** The code that started the spans at fault. */
export function spanOriginsOf(event: Event): Stack[] {
  return (["offender", "cause"] as const).flatMap((role) => {
    const frames = spansIn(event, role).flatMap((span) => frameOfSpan(span) ?? []);
    const distinct = [...new Map(frames.map((frame) => [callOf(frame), frame])).values()];
    return distinct.map((frame) => ({ relation: `${ROLES[role]} started at`, frames: [frame] }));
  });
}
