// How much of an issue's silence may come from errors that were dropped. Sentry does not say whose they were.

import type { Outcome } from "../../../../lib/api/outcomes.ts";
import { sum } from "./silence.ts";

export type Silence = {
  /** The hours from the first event to its last before the release. What was dropped then did not hide it. */
  heard: readonly number[];
  /** The hours since the release. */
  silent: readonly number[];
  trafficByHour: Map<number, number>;
  /** The hours with events that the earlier rate would have given, and the events in them. */
  expected: number;
  events: number;
};

/** `share` is of the expected events, from 0 to 1. `cause` is what dropped most of them. */
export type Hidden = { share: number; cause: string };

const countIn = (hours: readonly number[], byHour: Map<number, number>) =>
  sum(hours.map((hour) => byHour.get(hour) ?? 0));

/** These drop whatever comes. After a refusal, an SDK holds its errors back for a while and reports them itself. */
const isLimit = ({ outcome, reason }: Outcome) =>
  outcome === "rate_limited" || outcome === "abuse" || reason === "ratelimit_backoff";

/**
 * A limit takes the same part of every issue's events, so a flood that is dropped costs no more than its hours. An
 * hour in which no error was sent at all hid nothing.
 */
function hiddenByLimit(limit: Outcome, sent: readonly Outcome[], { silent, expected }: Silence): number {
  const parts = silent.flatMap((hour) => {
    const all = sum(sent.map(({ byHour }) => byHour.get(hour) ?? 0));
    return all > 0 ? (limit.byHour.get(hour) ?? 0) / all : [];
  });
  return sum(parts) / Math.max(parts.length, expected);
}

/** The hourly rate of a busy day, which one day in four exceeds. The busiest may have been a flood. */
function usualRate(hours: readonly number[], byHour: Map<number, number>): number {
  const days = Array.from({ length: Math.max(Math.floor(hours.length / 24), 1) }, (_, day) =>
    countIn(hours.slice(day * 24, (day + 1) * 24), byHour),
  ).sort((a, b) => b - a);
  return (days[Math.floor(days.length / 4)] ?? 0) / 24;
}

/** A filter may take one issue and no other, so all that it drops beyond the usual may be this one's. */
function hiddenByFilter({ byHour }: Outcome, silence: Silence): number {
  const { heard, silent, trafficByHour, expected, events } = silence;
  const trafficRate = (hours: readonly number[]) => countIn(hours, trafficByHour) / hours.length;
  const growth = trafficRate(heard) > 0 ? Math.max(trafficRate(silent) / trafficRate(heard), 1) : 1;
  const usual = usualRate(heard, byHour) * growth;
  const surplus = Math.max(countIn(silent, byHour) - usual * silent.length, 0);
  const busierHours = silent.filter((hour) => (byHour.get(hour) ?? 0) > usual).length;
  return Math.min(surplus / events, busierHours / expected);
}

export function hiddenBy(outcomes: readonly Outcome[], silence: Silence): Hidden {
  const sent = outcomes.filter((each) => each.outcome === "accepted" || isLimit(each));
  const causes = outcomes
    .filter(({ outcome }) => outcome !== "accepted")
    .map((each) => ({
      share: isLimit(each) ? hiddenByLimit(each, sent, silence) : hiddenByFilter(each, silence),
      cause: `${each.outcome}: ${each.reason}`,
    }))
    .sort((a, b) => b.share - a.share);
  return { share: Math.min(sum(causes.map(({ share }) => share)), 1), cause: causes[0]?.cause ?? "" };
}
