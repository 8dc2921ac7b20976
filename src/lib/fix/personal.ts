// What events say of their users must not get into a commit or a pull request, which may be public.
import type { Api } from "../api/api.ts";
import { findIssueEvent, listIssueEvents } from "../api/events.ts";
import { literalPattern } from "../base/text.ts";
import { namesEvent } from "../event/named-event.ts";
import { aboutPeople, sentIn } from "../event/people.ts";
import { NO_VALUE, withholdInText } from "../event/withhold-text.ts";
import { withoutAddresses } from "../forge/inert.ts";
import type { ResolvedIssue } from "../resolve/issue.ts";
import type { FixResult } from "./result.ts";

export type Personal = {
  values: readonly string[];
  /** False where the event that a model read has expired, and what it may have quoted is unknown. */
  isComplete: boolean;
  /** Of an event that `values` come from. The issue's own changes with each event. */
  title: string;
};

/** A shorter value would be found in ordinary words. */
const SHORTEST_VALUE = 4;
const RECENT_EVENTS = 100;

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
    title: events.find((event) => event?.title)?.title ?? issue.title,
    isComplete: !fix?.event_id || events[0] !== undefined,
  };
}

/** A text without credentials, addresses, and these values in any letter case. */
export function publishable(given: string, values: readonly string[] = []): string {
  // These go first, as they are known by a shape that another replacement would spoil.
  const text = withoutAddresses(withholdInText(given, false));
  const lower = text.toLowerCase();
  const present = values
    .filter((value) => lower.includes(value.toLowerCase()))
    .sort((a, b) => b.length - a.length)
    .map(literalPattern);
  return present.length > 0 ? text.replace(new RegExp(present.join("|"), "gi"), "[user data]") : text;
}
