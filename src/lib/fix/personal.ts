// What events say of their users must not get into a commit or a pull request, which may be public.
import type { Api } from "../api/api.ts";
import { findIssueEvent, listIssueEvents } from "../api/events.ts";
import { literalPattern } from "../base/text.ts";
import { namesEvent } from "../event/named-event.ts";
import { aboutPeople, sentIn, withParts } from "../event/people.ts";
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
  const read = [...aboutPeople(events), ...events.flatMap(sentIn)];
  const values = new Set([...read.flatMap(withParts), ...aboutPeople(recent.data)]);
  return {
    values: [...values].filter((value) => value.length >= SHORTEST_VALUE && !NO_VALUE.test(value)),
    title: events.find((event) => event?.title)?.title ?? issue.title,
    isComplete: !fix?.event_id || events[0] !== undefined,
  };
}

/** A name such as Price is also a word, so it counts only with its capital. */
const isCapitalised = (value: string) => /^\p{Lu}\p{Ll}+$/u.test(value);

/** A text without credentials and addresses, and without these values where they are no part of a longer word. */
export function publishable(given: string, values: readonly string[] = []): string {
  // These go first, as they are known by a shape that another replacement would spoil.
  const text = withoutAddresses(withholdInText(given, "explanation"));
  const lower = text.toLowerCase();
  const present = values
    .filter((value) => lower.includes(value.toLowerCase()))
    .sort((a, b) => b.length - a.length);
  if (present.length === 0) return text;
  const inAnyCase = new Set(
    present.filter((value) => !isCapitalised(value)).map((value) => value.toLowerCase()),
  );
  const pattern = new RegExp(`(?<![a-z])(?:${present.map(literalPattern).join("|")})(?![a-z])`, "gi");
  return text.replace(pattern, (found) =>
    present.includes(found) || inAnyCase.has(found.toLowerCase()) ? "[user data]" : found,
  );
}
