// The stage of a merged fix, its reason in words, and its chart.

import type { Issue } from "../../../../lib/api/issues.ts";
import type { Outcome } from "../../../../lib/api/outcomes.ts";
import type { Traffic } from "../../../../lib/api/traffic.ts";
import { HOUR } from "../../../../lib/base/time.ts";
import { parseTime, plural } from "../../../../lib/terminal/values.ts";
import { hiddenBy } from "./dropped.ts";
import { type FixedRelease, type Shipped, seenAt, splitEvents, totalOf } from "./releases.ts";
import { type Chart, nameOf, shortVersion, type Tracked, UNRELEASED } from "./result.ts";
import { BASELINE_HOURS, MIN_EXPECTED, NO_RATE, type SilenceEvidence, weighSilence } from "./silence.ts";

const CHART_STEPS = 40;
const MIN_CHART_HOURS = 48;
/** The rest of a longer silence is no proof: the error may have become rarer, and be dropped every time. */
const MAX_HIDDEN_SHARE = 0.5;

/** Each is missing where the server or the project has none. */
export type Series = {
  eventsByHour?: Map<number, number>;
  traffic?: Traffic;
  /** Costs a request, so it is called only for a fix that is about to be confirmed. */
  outcomes(): Promise<Outcome[] | undefined>;
};

type Measured = Series & {
  /** Those that began since the release, and fail in the fix's lines. */
  newIssues: readonly Issue[];
  /** Narrows what is counted since. */
  release?: string;
  now: number;
};

export type Verdict = Omit<Tracked, "issue" | "title" | "commit" | "pr_url">;

export const startOfHour = (time: number) => Math.floor(time / HOUR) * HOUR;

const grouped = (count: number) => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
const counted = (count: number, unit: string) =>
  `${grouped(count)} ${unit}${Math.round(count) === 1 ? "" : "s"}`;

function chartOf(eventsByHour: Map<number, number>, releasedAt: number, now: number): Chart {
  const release = startOfHour(releasedAt);
  const after = Math.max((startOfHour(now) - release) / HOUR + 1, 1);
  const firstEvent = Math.min(...[...eventsByHour].flatMap(([time, events]) => (events > 0 ? time : [])));
  // Long enough to show a rare error, and short enough that the hours since the release still show.
  const active = Math.min((release - firstEvent) / HOUR, after * 8);
  const before = Math.min(Math.max(active, after, MIN_CHART_HOURS), BASELINE_HOURS);
  const step = Math.ceil((before + after) / CHART_STEPS);
  const index = Math.floor(before / step);
  const start = release - index * step * HOUR;
  const events = Array.from({ length: index + Math.ceil(after / step) }, (_, at) =>
    Array.from(
      { length: step },
      (_, hour) => eventsByHour.get(start + (at * step + hour) * HOUR) ?? 0,
    ).reduce((sum, count) => sum + count),
  );
  return { start: new Date(start).toISOString(), step_hours: step, events, release_index: index };
}

function weigh(
  { fix }: Shipped,
  first: FixedRelease,
  since: { hours: number; traffic: number },
  measured: Measured,
): SilenceEvidence {
  const { eventsByHour, traffic } = measured;
  if (!eventsByHour || !traffic) return NO_RATE;
  const end = startOfHour(first.time);
  const before = Array.from({ length: BASELINE_HOURS }, (_, index) => {
    const time = end - (BASELINE_HOURS - index) * HOUR;
    return { events: eventsByHour.get(time) ?? 0, traffic: traffic.byHour.get(time) ?? 0 };
  });
  return weighSilence({
    before,
    age: (end - seenAt(fix.issue, "firstSeen")) / HOUR || BASELINE_HOURS,
    since,
  });
}

const hoursBetween = (start: number, end: number) =>
  Array.from({ length: Math.max(Math.ceil((end - start) / HOUR), 0) }, (_, index) => start + index * HOUR);

/** Undefined where the silence still confirms the fix, less the part of it that dropped errors may explain. */
async function doubtFromDrops(
  shipped: Shipped,
  first: FixedRelease,
  since: { hours: number; traffic: number },
  measured: Measured,
  { expected, events }: SilenceEvidence,
): Promise<string | undefined> {
  const { eventsByHour, traffic, now } = measured;
  const outcomes = await measured.outcomes();
  if (!outcomes || !traffic || !expected)
    return "But Sentry did not tell whether it dropped errors meanwhile.";
  const release = startOfHour(first.time);
  // A filter may have silenced the issue before the fix came.
  const active = hoursBetween(release - BASELINE_HOURS * HOUR, release).filter((hour) =>
    eventsByHour?.get(hour),
  );
  const { share, cause } = hiddenBy(outcomes, {
    heard: hoursBetween(active[0] ?? release, active.at(-1) ?? release),
    silent: hoursBetween(startOfHour(now - since.hours * HOUR), now),
    trafficByHour: traffic.byHour,
    expected,
    events,
  });
  const rest = { hours: since.hours * (1 - share), traffic: since.traffic * (1 - share) };
  if (share < MAX_HIDDEN_SHARE && weigh(shipped, first, rest, measured).isConfirmed) return undefined;
  return `But errors were dropped meanwhile (${cause}), and this issue's may be among them.`;
}

/** Says why the lack of events does not yet confirm the fix, or how many events it was compared with. */
function describeSilence(
  { expected, events, isConfirmed }: SilenceEvidence,
  traffic: Tracked["traffic"],
): string {
  if (!traffic)
    return "No event is known from a release that holds it. Without sessions or spans, that proves nothing.";
  if (traffic.count === 0) return `No ${traffic.unit} has come from a release that holds it yet.`;
  const silence = `0 events in ${counted(traffic.count, traffic.unit)}`;
  if (expected === null) return `${silence}, but the rate before the release is not known.`;
  const rate = `${silence}; the old rate would have given ${events < 1 ? "less than one" : grouped(events)}`;
  if (isConfirmed) return `${rate}.`;
  if (expected >= MIN_EXPECTED) return `${rate}, but a pause this long could still be chance.`;
  const bunched = events < MIN_EXPECTED ? "" : `, but in only ${counted(Math.ceil(expected), "hour")}`;
  return `${rate}${bunched}: too little to tell.`;
}

function whileUnreleased(shipped: Shipped): Verdict {
  const unplaced = totalOf(splitEvents(shipped).unplaced);
  const reason =
    unplaced > 0
      ? `No release is known to hold it. ${counted(unplaced, "event")} came with no release, or with one that matches no commit here.`
      : "No release is known to hold it yet.";
  return { ...UNRELEASED, stage: "merged", reason };
}

export async function verdictOf(shipped: Shipped, measured: Measured): Promise<Verdict> {
  const { eventsByHour, newIssues, release, now } = measured;
  const isCounted = ({ version }: { version: string }) => release === undefined || version === release;
  const holders = shipped.holders.filter(isCounted);
  const [[first], [from]] = [shipped.holders, holders];
  if (!first || !from) return whileUnreleased(shipped);

  const { older, ...split } = splitEvents(shipped);
  const held = split.held.filter(isCounted);
  const count = holders.reduce(
    (sum, { version }) => sum + (measured.traffic?.byRelease.get(version) ?? 0),
    0,
  );
  const traffic = measured.traffic ? { unit: measured.traffic.unit, count } : null;
  const since = { hours: Math.max(now - from.time, 0) / HOUR, traffic: count };
  const weight = weigh(shipped, first, since, measured);
  const facts = {
    release: from.version,
    released_at: new Date(from.time).toISOString(),
    events_since: totalOf(held),
    expected: weight.expected === null ? null : Math.floor(weight.expected * 10) / 10,
    traffic,
    new_issues: newIssues.map(nameOf).sort(),
    chart: eventsByHour ? chartOf(eventsByHour, from.time, now) : null,
  };
  if (held.length > 0) {
    const source =
      held.length === 1
        ? `${shortVersion(held[0]?.version ?? "")}, which holds`
        : `${plural(held.length, "release")} that hold`;
    return {
      ...facts,
      stage: "regressed",
      reason: `${counted(totalOf(held), "event")} from ${source} the fix.`,
    };
  }

  const isLate = ({ lastSeen }: { lastSeen?: string | null }) => parseTime(lastSeen ?? "") >= from.time;
  // Sentry never reopens an issue for an event without a release, so nothing else would show these.
  const unplaced = totalOf(split.unplaced.filter(isLate));
  const elsewhere = totalOf(split.held);
  // Sentry groups by the text of the failing line, so a fix that edits it and fails leaves the old issue quiet.
  const regrouped = newIssues.find(({ title }) => title === shipped.fix.issue.title);
  const doubt =
    (regrouped && `But the same error goes on as ${nameOf(regrouped)}.`) ||
    (elsewhere > 0 && `But ${counted(elsewhere, "event")} came from other releases that hold it.`) ||
    (unplaced > 0 &&
      `But ${counted(unplaced, "event")} came with no release, or with one that matches no commit here.`) ||
    (weight.isConfirmed &&
      !shipped.counts.isComplete &&
      "But not all of the issue's events could be counted.") ||
    (weight.isConfirmed && (await doubtFromDrops(shipped, first, since, measured, weight)));
  const aside = older.some(isLate) && "Older releases have still sent events.";
  return {
    ...facts,
    stage: weight.isConfirmed && !doubt ? "confirmed" : "released",
    reason: [describeSilence(weight, traffic), doubt || aside].filter(Boolean).join(" "),
  };
}
