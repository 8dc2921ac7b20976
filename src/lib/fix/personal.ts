// What events say of their users must not get into a commit or a pull request, which may be public.
import type { Api } from "../api/api.ts";
import { type Event, findIssueEvent, listIssueEvents } from "../api/events.ts";
import { isRecord } from "../base/json.ts";
import { literalPattern, wordsOf } from "../base/text.ts";
import { namesEvent } from "../event/named-event.ts";
import { NO_VALUE } from "../event/withhold-text.ts";
import type { ResolvedIssue } from "../resolve/issue.ts";
import type { FixResult } from "./result.ts";

/** `isComplete` is false where the event that a model read has expired, and what it may have quoted is unknown. */
export type Personal = { values: readonly string[]; isComplete: boolean };

/** A shorter value would be found in ordinary words. */
const SHORTEST_VALUE = 4;
const RECENT_EVENTS = 100;

/** Matched against the words of a variable's or a key's name. */
const OF_A_PERSON =
  /\b(user|customer|member|patient|buyer|recipient|e ?mail|phone|mobile|(first|last|full|sur|given|family|user|nick|display) ?name|street|(billing|shipping|postal|home) address|birth\w*|ssn|iban|passport)( id| name| number| address)?$/;

/** Python's SDK sends a string as its `repr`. */
const unquoted = (text: string) => text.replace(/^b?(['"])(.*)\1$/s, "$2");

function valuesIn(data: unknown): string[] {
  if (isRecord(data) || Array.isArray(data)) return Object.values(data).flatMap(valuesIn);
  return typeof data === "string" || typeof data === "number" ? [unquoted(String(data))] : [];
}

/** At any depth: the event's user, and variables, extra data and contexts whose names speak of a person. */
function aboutPeople(data: unknown): string[] {
  if (!isRecord(data) && !Array.isArray(data)) return [];
  return Object.entries(data).flatMap(([name, value]) =>
    OF_A_PERSON.test(wordsOf(name)) ? valuesIn(value) : aboutPeople(value),
  );
}

/** Sentry gives a query or cookies as pairs, whose names are the code's own. */
const withoutNames = (pairs: unknown) =>
  Array.isArray(pairs) ? pairs.map((pair) => (Array.isArray(pair) ? pair[1] : pair)) : pairs;

function sentIn(event: Event | undefined): string[] {
  const request = event?.entries.find(({ type }) => type === "request")?.data;
  return valuesIn(isRecord(request) ? [request.data, request.query, request.cookies].map(withoutNames) : []);
}

/**
 * The people of every event that a title or a root cause may quote. A busy issue has a new latest event by now,
 * and Seer does not say which it read, so the users of recent events count too.
 */
export async function personalValues(
  api: Api,
  target: ResolvedIssue,
  fix?: Pick<FixResult, "engine" | "event_id">,
): Promise<Personal> {
  const { org, issue } = target;
  const chosen = fix?.event_id ? { eventId: fix.event_id } : target;
  const choices = [chosen, namesEvent(chosen) && {}, fix?.engine === "seer" && { eventId: "recommended" }];
  const [recent, ...events] = await Promise.all([
    listIssueEvents(api, org, issue.id, { limit: RECENT_EVENTS, query: {} }),
    ...choices.map((choice) => (choice ? findIssueEvent(api, org, issue.id, choice) : undefined)),
  ]);
  const values = new Set([...aboutPeople([events, recent.data]), ...events.flatMap(sentIn)]);
  return {
    values: [...values].filter((value) => value.length >= SHORTEST_VALUE && !NO_VALUE.test(value)),
    isComplete: !fix?.event_id || events[0] !== undefined,
  };
}

/** In any letter case, and the longest first, as one value may hold another. */
export function withoutValues(text: string, values: readonly string[]): string {
  const lower = text.toLowerCase();
  const present = values
    .filter((value) => lower.includes(value.toLowerCase()))
    .sort((a, b) => b.length - a.length)
    .map(literalPattern);
  return present.length > 0 ? text.replace(new RegExp(present.join("|"), "gi"), "[user data]") : text;
}
