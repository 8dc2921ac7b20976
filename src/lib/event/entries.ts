// The way into an event as the server gives it, where any part may be missing or of another type.

import type { Event, ListedEvent } from "../api/events.ts";
import { isRecord } from "../base/json.ts";

export type Fields = Record<string, unknown>;
export type WithEntries = Pick<ListedEvent, "entries">;

export const fieldsOf = (value: unknown): Fields => (isRecord(value) ? value : {});
export const recordsOf = (value: unknown): Fields[] => (Array.isArray(value) ? value.filter(isRecord) : []);

export function dataOf(event: WithEntries, type: string): unknown {
  return event.entries?.find((entry) => entry.type === type)?.data;
}

/** Rarely, a single `value` stands in the place of `values`. */
export function valuesOf(event: WithEntries, type: string): Fields[] {
  const data = fieldsOf(dataOf(event, type));
  return recordsOf(data.values ?? [data.value]);
}

export function asText(value: unknown): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

/** Nothing for a value that is missing. */
export const textOf = (value: unknown): string => asText(value ?? "");

export function isEmpty(value: unknown): boolean {
  return (value ?? "") === "" || (typeof value === "object" && Object.keys(value ?? {}).length === 0);
}

export function withoutEmpty<T extends object>(fields: T): Partial<T> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isEmpty(value))) as Partial<T>;
}

/** Plain data with each of its strings changed. */
export function mapStrings<T>(data: T, change: (text: string) => string): T {
  if (typeof data === "string") return change(data) as T;
  if (Array.isArray(data)) return data.map((each) => mapStrings(each, change)) as T;
  if (!isRecord(data)) return data;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [key, mapStrings(value, change)]),
  ) as T;
}

/** A view gets its data with the escape character and the bell already made visible. */
const [ESCAPE, BELL] = ["\x1b␛", "\x07␇"];
const AFTER_ESCAPE = [
  // Colours and moves of the cursor.
  String.raw`\[[\d;:?]*[A-Za-z]`,
  // Links and a window's title.
  String.raw`\][^${ESCAPE}${BELL}]*(?:[${BELL}]|[${ESCAPE}]\\)`,
  String.raw`\(B|[78]`,
];
const ESCAPE_CODE = new RegExp(`[${ESCAPE}](?:${AFTER_ESCAPE.join("|")})`, "g");

/** A logger that thought it wrote to a terminal leaves its colours, links and spinners in messages and breadcrumbs. */
export function withoutEscapeCodes<T>(data: T): T {
  return mapStrings(data, (text) => text.replace(ESCAPE_CODE, ""));
}

export function tagOf({ tags }: Pick<Event, "tags">, name: string): string | undefined {
  return tags.find(({ key }) => key === name)?.value;
}

export function replayIdOf(event: Event): string | undefined {
  const id = fieldsOf(event.contexts?.replay).replay_id;
  return typeof id === "string" ? id : tagOf(event, "replayId");
}
