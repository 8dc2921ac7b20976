import { invalidValue } from "./errors.ts";
import type { Env } from "./host.ts";

export const HOUR = 3_600_000;
const UNITS = { ms: 1, s: 1000, m: 60_000, h: HOUR, d: 86_400_000, w: 604_800_000 };
/** Timers take a 32-bit delay, and fire at once for a longer one. */
export const MAX_TIMER_DELAY = 2 ** 31 - 1;

/** `90s`, `1.5h` or `1h30m` in milliseconds. A bare number is seconds. */
export function parseDuration(input: string, name: string): number {
  const written = input
    .trim()
    .toLowerCase()
    .replace(/^[\d.]+$/, "$&s");
  const parts = [...written.matchAll(/(\d+(?:\.\d+)?|\.\d+)(ms|[smhdw])/gy)];
  const total = parts.reduce((sum, [, count, unit]) => sum + Number(count) * UNITS[unit as "s"], 0);
  if (total > 0 && parts.map(([part]) => part).join("") === written) return total;
  throw invalidValue(name, input, "a duration such as 90s, 10m or 1h");
}

/** A delay in milliseconds that the environment may set, in seconds. */
export function delayFromEnv(env: Env, name: string, fallback: number): number {
  const input = env[name];
  return input ? Math.min(parseDuration(input, name), MAX_TIMER_DELAY) : fallback;
}

/** Either a window that ends now, or ISO instants of which one may be open. */
export type TimeRange = { period: string } | { start?: string; end?: string };

/** A bare date is local, and stands for its whole day. */
function parseInstant(written: string): { first: number; last: number } | undefined {
  const [, year, month, day, time] = /^(\d{4})-(\d\d)-(\d\d)([T ].+)?$/.exec(written) ?? [];
  const midnight = (days: number) => new Date(Number(year), Number(month) - 1, Number(day) + days);
  if (midnight(0).getMonth() !== Number(month) - 1) return undefined;
  if (!time) return { first: midnight(0).getTime(), last: midnight(1).getTime() - 1 };
  const instant = Date.parse(written.replace(" ", "T"));
  return Number.isNaN(instant) ? undefined : { first: instant, last: instant };
}

export function parsePeriod(input: string, name: string): TimeRange {
  const written = input.trim();
  if (/^[1-9]\d*[smhdw]$/.test(written)) return { period: written };

  const refuse = (
    expected = "a period such as 24h or 7d, a range such as 2026-11-01..2026-11-30, or >=2026-11-01",
  ) => {
    throw invalidValue(name, input, expected);
  };
  const edge = (date: string, side: "first" | "last", shift = 0) =>
    new Date((parseInstant(date.trim()) ?? refuse())[side] + shift).toISOString();

  const [, operator, date = ""] = /^([<>]=?)(.+)$/.exec(written) ?? [];
  if (operator === ">=") return { start: edge(date, "first") };
  if (operator === ">") return { start: edge(date, "last", 1) };
  if (operator === "<=") return { end: edge(date, "last") };
  if (operator === "<") return { end: edge(date, "first", -1) };

  const [from, to, ...more] = written.split("..");
  if (to === undefined || more.length > 0 || !(from || to)) return refuse();
  const range = { start: from ? edge(from, "first") : undefined, end: to ? edge(to, "last") : undefined };
  return range.start && range.end && range.start > range.end ? refuse("the earlier date first") : range;
}

/** The query parameters for a range. Sentry wants `start` and `end` together, and keeps 90 days. */
export function rangeQuery(
  range: TimeRange,
  now: number,
): { statsPeriod?: string; start?: string; end?: string } {
  if ("period" in range) return { statsPeriod: range.period };
  const end = range.end ?? new Date(now).toISOString();
  return { start: range.start ?? new Date(Date.parse(end) - 90 * UNITS.d).toISOString(), end };
}

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;
const RFC_2822 =
  /^(?:\w{3}, *)?(\d\d?) (\w{3}) (\d{4}) \d\d:\d\d(?::\d\d)? (?:[+-]\d{4}|UTC?|GMT|[ECMP][SD]T)$/i;

/** `Date` would take 30 February for a day in March. */
const isDay = (midnight: string, day: string) => new Date(midnight).getUTCDate() === Number(day);

function millisecondsOf(written: string): number | undefined {
  // Thirteen digits are milliseconds: as seconds they would be thousands of years away.
  if (/^\d{13}$/.test(written)) return Number(written);
  if (/^\d{1,10}(\.\d+)?$/.test(written)) return Number(written) * 1000;
  const [, date, time = "00:00", zone = "Z"] = ISO.exec(written) ?? [];
  if (date)
    return isDay(date, date.slice(-2)) ? Date.parse(`${date}T${time}${zone.toUpperCase()}`) : undefined;
  const [, day, month, year] = RFC_2822.exec(written) ?? [];
  return day && isDay(`${day} ${month} ${year} 00:00 GMT`, day) ? Date.parse(written) : undefined;
}

/** Unix seconds, ISO 8601 or RFC 2822, as an ISO instant. A time without a zone is UTC, as it is to Sentry. */
export function parseTimestamp(input: string, name: string): string {
  const time = new Date(millisecondsOf(input.trim()) ?? Number.NaN);
  if (!Number.isNaN(time.getTime())) return time.toISOString();
  throw invalidValue(name, input, "Unix seconds, or a time such as 2026-11-01T09:30:00Z");
}
