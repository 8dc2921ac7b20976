import { dropped } from "../outcomes.ts";
import { type Call, ORG_READ, reply, route, selectedProjects, timeRange } from "../route.ts";
import { telemetry } from "../telemetry.ts";

const FIELD = "sum(quantity)";
const [HOUR, DAY] = [3_600_000, 86_400_000];
const [MAX_INTERVALS, MAX_ROWS] = [1000, 10_000];

const refuse = (detail: string) => reply(400, { detail });

/** It knows no environment, release or issue. */
function read(call: Call) {
  const { world, org, query } = call;
  const [keys, categories] = [query.getAll("groupBy"), query.getAll("category")];
  if (query.get("field") !== FIELD) throw refuse(`Invalid field: "${query.get("field")}"`);
  if (categories.length === 0 && !keys.includes("category"))
    throw refuse("Query must have category as groupby or filter");
  const [, count, unit] = /^(\d+)([hd])$/.exec(query.get("interval") ?? "1h") ?? [];
  const step = Number(count) * (unit === "d" ? DAY : HOUR);
  if (DAY % step !== 0) throw refuse("The interval should divide one day without a remainder.");
  const range = timeRange(call);
  const [start, end] = [Math.floor(range.start / step) * step, Math.ceil(range.end / step) * step];
  const length = (end - start) / step;
  if (length > MAX_INTERVALS) throw refuse("Your interval and date range would create too many results.");

  // Unlike other endpoints, it counts the whole org where no project is named.
  const projects = query.has("project") ? selectedProjects(call).map(({ slug }) => slug) : undefined;
  const stored = { category: "error", outcome: "accepted", reason: "none", count: 1 };
  const rows = [...telemetry(world).errors.map((row) => ({ ...row, ...stored })), ...dropped(world)].filter(
    (row) =>
      row.org === org.slug &&
      (projects?.includes(row.project) ?? true) &&
      (categories.length === 0 || categories.includes(row.category)) &&
      row.at >= start &&
      row.at < end,
  );
  const hasSeries = !keys.includes("project");
  let room = MAX_ROWS;
  const groups = [
    ...Map.groupBy(rows, (row) => JSON.stringify(Object.fromEntries(keys.map((key) => [key, row[key]])))),
  ].map(([by, own]) => {
    const series = new Array(length).fill(0);
    for (const { at, count } of own) series[Math.floor((at - start) / step)] += count;
    const total = series.reduce((sum, count) => sum + count, 0);
    // The series come from a query of their own, whose rows past the limit turn into zeros without a word.
    const cut = series.map((count) => (count > 0 && room-- > 0 ? count : 0));
    return { by: JSON.parse(by), totals: { [FIELD]: total }, ...(hasSeries && { series: { [FIELD]: cut } }) };
  });
  const iso = (time: number) => new Date(time).toISOString().replace(".000", "");
  const intervals = Array.from({ length }, (_, index) => iso(start + index * step));
  return { start: iso(start), end: iso(end), ...(hasSeries && { intervals }), groups };
}

export default [route("GET /organizations/:org/stats_v2/", { scopes: ORG_READ }, read)];
