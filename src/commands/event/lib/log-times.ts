// The time at which each line of a log was written.

type LogLine = { message: string; time: number };

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const DAY = 86_400_000;

const MONTH = `(?<month>${MONTHS.join("|")})`;
const CLOCK = String.raw`(?<hour>[01]?\d|2[0-3]):(?<minute>[0-5]\d):(?<second>[0-5]\d(?:[.,]\d{1,9})?)(?: (?<half>[AP]M))?`;
const ZONE = String.raw`(?: ?(?<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?))?`;
const ISO_DATE = String.raw`(?<year>\d{4})[-/](?<month>\d\d)[-/](?<day>\d\d)`;
/** At the line's start, perhaps in brackets or after syslog's priority and version. */
const leading = (time: string) =>
  new RegExp(String.raw`^(?:<\d{1,3}>(?:1 )?)?\[?${time}(?:\]:?|:?(?=\s|$))\s*`);

/** A date of digits alone with the year last is not among them: its day and month could be either way round. */
const FORMATS = [
  // 2026-11-01T09:30:00Z, 2026-11-01 09:30:00,250 and 2026/11/01 09:30:00
  leading(`${ISO_DATE}[T ]${CLOCK}${ZONE}`),
  // Sun Nov  1 09:30:00 2026, as `date` and Apache write it
  leading(String.raw`[A-Z][a-z]{2} ${MONTH} +(?<day>\d\d?) ${CLOCK}${ZONE} (?<year>\d{4})`),
  // Nov  1 09:30:00, as syslog writes it, and Nov 1, 2026 09:30:00
  leading(String.raw`${MONTH} +(?<day>\d\d?)(?:,? (?<year>\d{4}))? ${CLOCK}${ZONE}`),
  // 01-Nov-2026 09:30:00, as PHP and Tomcat write it
  leading(String.raw`(?<day>\d\d?)[- ]${MONTH}[- ](?<year>\d{4}) ${CLOCK}${ZONE}`),
  leading(CLOCK),
  // I, [2026-11-01T09:30:00.123456 #7], as Ruby writes it
  new RegExp(String.raw`^[DIWEFA], \[${ISO_DATE}T${CLOCK} #\d+\]\s*`),
  // A line of JSON, which is only looked into and stays whole
  new RegExp(String.raw`^(?=\{.*?"(?:time|ts|@?timestamp)": ?"${ISO_DATE}[T ]${CLOCK}${ZONE}")`),
  // [01/Nov/2026:09:30:00 +0000], inside a line of an access log
  new RegExp(String.raw`\[(?<day>\d\d)/${MONTH}/(?<year>\d{4}):${CLOCK}${ZONE}\] ?`),
];

/** In minutes east of UTC. */
function offsetOf(zone: string): number {
  const [, sign, hours, minutes = "0"] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : 0;
}

/** A time without a zone is this machine's. One without a year, or without a date, is the latest that has passed. */
function timeOf(parts: Record<string, string | undefined>, now: number): number | undefined {
  const { year, month, day, hour, minute, second = "", half, zone } = parts;
  const today = new Date(now);
  const monthIndex = month ? Number(month) - 1 || Math.max(MONTHS.indexOf(month), 0) : today.getMonth();
  const hours = half ? (Number(hour) % 12) + (half === "PM" ? 12 : 0) : Number(hour);
  const clock = [hours, Number(minute), 0, Math.round(Number(second.replace(",", ".")) * 1000)] as const;
  const on = (y: number, d: number) =>
    zone
      ? Date.UTC(y, monthIndex, d, ...clock) - offsetOf(zone) * 60_000
      : new Date(y, monthIndex, d, ...clock).getTime();
  const thisYear = today.getFullYear();
  if (!day) return [0, 1].map((back) => on(thisYear, today.getDate() - back)).find((time) => time <= now);
  // A date without a year may be up to a day ahead, as the log's machine may be in another time zone.
  const inYear = Number(year) || thisYear - Number(on(thisYear, Number(day)) > now + DAY);
  // `Date` would take 30 February for a day in March.
  const isDate = new Date(Date.UTC(inYear, monthIndex, Number(day))).getUTCMonth() === monthIndex;
  return isDate ? on(inYear, Number(day)) : undefined;
}

function splitTime(line: string, now: number): { message: string; time?: number } {
  for (const format of FORMATS) {
    const groups = format.exec(line)?.groups;
    const time = groups && timeOf(groups, now);
    if (time !== undefined) return { message: line.replace(format, "") || line, time };
  }
  return { message: line };
}

/**
 * The lines without their times. One that has none, as in a stack trace, was written with the line above it. In a
 * log with no time at all, each gets `now`.
 */
export function withTimes(lines: readonly string[], now: number): LogLine[] {
  const split = lines.map((line) => splitTime(line, now));
  let latest = split.find(({ time }) => time !== undefined)?.time ?? now;
  return split.map(({ message, time = latest }) => {
    latest = time;
    return { message, time };
  });
}
