// Decides whether an issue's silence since a release shows that the fix works, or could be chance.

type Hour = { events: number; traffic: number };

export type Observed = {
  /** The hours before the first release that holds the fix, oldest first. */
  before: readonly Hour[];
  /** How many hours before that release the issue was first seen. */
  age: number;
  /** Since that release, and only on the releases that hold the fix. */
  since: { hours: number; traffic: number };
};

/** `expected` is in hours with events, and `events` is what they would hold. It is null without a rate to go by. */
export type SilenceEvidence = { expected: number | null; events: number; isConfirmed: boolean };

export const NO_RATE: SilenceEvidence = { expected: null, events: 0, isConfirmed: false };

export const BASELINE_HOURS = 14 * 24;
export const MIN_EXPECTED = 5;
/** An issue that is a few hours old may be one burst, so the quiet before it counts too. */
const MIN_BASELINE_HOURS = 48;
/** The most chance there may be that an unchanged error is silent for so long. */
const MAX_CHANCE = 0.005;

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** The traffic between one hour with events and the next, and at both ends. */
function gapsOf(hours: readonly Hour[]): number[] {
  const gaps: number[] = [];
  let gap = 0;
  for (const { events, traffic } of hours) {
    if (events > 0) gaps.push(gap + traffic / 2);
    gap = events > 0 ? traffic / 2 : gap + traffic;
  }
  return [...gaps, gap];
}

/**
 * How many independent occurrences the hours are worth. n points at random leave gaps whose squares sum to about
 * 2 / (n + 2) of the whole's square. Hours that come in bursts or only on weekdays leave longer gaps, and count less.
 * One more is taken off, as a single burst in the middle would pass for two.
 */
function occurrencesIn(gaps: readonly number[]): number {
  const evenness = sum(gaps) ** 2 / sum(gaps.map((gap) => gap ** 2));
  return Math.min(gaps.length - 1, 2 * evenness - 3);
}

export function weighSilence({ before, age, since }: Observed): SilenceEvidence {
  const recent = before.slice(-Math.max(Math.ceil(age), MIN_BASELINE_HOURS));
  // A project may have begun to report its traffic only lately.
  const first = recent.findIndex(({ traffic }) => traffic > 0);
  if (first < 0) return NO_RATE;
  const hours = recent.slice(first);
  const gaps = gapsOf(hours);
  // Some errors grow with traffic and others with time, so the smaller of the two ratios is used.
  const share = Math.min(since.traffic / sum(gaps), since.hours / hours.length);
  const expected = (gaps.length - 1) * share;
  // If nothing changed, each occurrence would fall before the release with a chance of 1 / (1 + share). One does
  // not count: it is the reason that there is a fix.
  const chance = (1 + share) ** -(occurrencesIn(gaps) - 1);
  const events = sum(hours.map((hour) => hour.events)) * share;
  return { expected, events, isConfirmed: expected >= MIN_EXPECTED && chance <= MAX_CHANCE };
}
