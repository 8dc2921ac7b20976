import { invalidValue } from "./errors.ts";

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
