const AGES = [
  ["y", 31_536_000],
  ["mo", 2_592_000],
  ["d", 86_400],
  ["h", 3600],
  ["m", 60],
] as const;

/** Sentry writes some times without a zone, and means UTC. */
export function parseTime(timestamp: string): number {
  return Date.parse(/T[\d:.]+$/.test(timestamp) ? `${timestamp}Z` : timestamp);
}

/** "3h ago", or nothing for a missing time. */
export function formatAge(time: string | number | null | undefined, now: number): string {
  const seconds = (now - (typeof time === "number" ? time : parseTime(time ?? ""))) / 1000;
  if (Number.isNaN(seconds)) return "";
  const [unit, size] = AGES.find(([, length]) => seconds >= length) ?? [];
  return size ? `${Math.floor(seconds / size)}${unit} ago` : "just now";
}

/** 1234 as "1.2k". Done by hand, as `Intl` takes milliseconds to start. */
export function formatCount(count: number): string {
  const scale = [1e12, 1e9, 1e6, 1e3].findIndex((size) => Math.abs(count) >= size * 0.9995);
  if (scale < 0) return String(Number(count.toPrecision(3)));
  const scaled = count / 1000 ** (4 - scale);
  return `${Number(scaled.toFixed(Math.abs(scaled) < 100 ? 1 : 0))}${"TBMk"[scale]}`;
}

export function formatMilliseconds(milliseconds: number): string {
  if (milliseconds < 999.5) return `${Number(milliseconds.toPrecision(3))}ms`;
  if (milliseconds < 59_950) return `${Number((milliseconds / 1000).toPrecision(3))}s`;
  const seconds = Math.round(milliseconds / 1000);
  const [count, large, small] = seconds < 3600 ? [seconds, "m", "s"] : [Math.round(seconds / 60), "h", "m"];
  return `${Math.floor(count / 60)}${large}${count % 60 ? ` ${count % 60}${small}` : ""}`;
}

/** The same, or nothing for a missing duration. */
export function formatDuration(milliseconds: number | null | undefined): string {
  return typeof milliseconds === "number" ? formatMilliseconds(milliseconds) : "";
}

/** Local time to the millisecond, as in "2026-11-01 09:30:05.120". */
export function formatInstant(time: number): string {
  const local = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return Number.isNaN(local.getTime()) ? "" : local.toISOString().slice(0, 23).replace("T", " ");
}

/** "1 file", "2 files". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** Values as bars, summed into at most `width` of them. Only zero gets the lowest bar. */
export function formatSparkline(values: readonly number[], width: number): string {
  const bars = Math.min(width, values.length);
  const sums = Array.from({ length: bars }, (_, index) =>
    values
      .slice(Math.floor((index * values.length) / bars), Math.floor(((index + 1) * values.length) / bars))
      .reduce((sum, value) => sum + Math.max(value, 0), 0),
  );
  const highest = Math.max(...sums) || 1;
  return sums.map((sum) => "▁▂▃▄▅▆▇█"[Math.ceil((sum / highest) * 7)]).join("");
}

/** In local time, without the milliseconds. */
export function formatTime(timestamp: string | null | undefined): string {
  return formatInstant(parseTime(timestamp ?? "")).slice(0, 19);
}

/** "2026-11-01 09:30:05 (3h ago)", or nothing for a missing time. */
export function formatTimeAndAge(timestamp: string | null | undefined, now: number): string {
  const time = formatTime(timestamp);
  return time && `${time} (${formatAge(timestamp, now)})`;
}
