import { compileField, invalid, isAggregate, selectRows, tableMeta, tabulate } from "../explore.ts";
import { type Call, ORG_READ, paginate, reply, route, timeRange } from "../route.ts";
import { scanned } from "../sampling.ts";

const LEGACY_DATASETS = {
  finding: /^query dataset must be equal to one of/,
  reason: "The legacy datasets are still served, and older servers have no others.",
};

const SEVERAL_SORTS = {
  finding: /^query sort must be string/,
  reason: "The server reads `sort` as a list, and breaks ties with its later items.",
};

const SAMPLING = { finding: /^query sampling is not declared/, reason: "The parameter is private." };

function table(call: Call) {
  const { query } = call;
  const fields = query.getAll("field");
  if (fields.length === 0) throw invalid("No columns selected");
  if (fields.length > 20)
    throw invalid("You can view up to 20 fields at a time. Please delete some and try again.");
  const lines = tabulate(call, selectRows(call), fields, query.getAll("sort"));
  const dataset = query.get("dataset") ?? "discover";
  return paginate(call, lines, {
    largest: /logs|tracemetrics/.test(dataset) ? 9999 : 100,
    render: (page) => ({
      data: page.map(({ values }) => values),
      meta: { ...tableMeta(call, fields), dataset, ...scanned(call) },
    }),
  });
}

/** In milliseconds. */
function bucketSize({ query }: Call, window: number): number {
  const [, count, unit] = /^(\d+)([smhdw]?)$/.exec(query.get("interval") ?? "") ?? [];
  const asked = Number(count) * { "": 1, s: 1, m: 60, h: 3600, d: 86400, w: 604800 }[unit] * 1000;
  if (asked > window) throw invalid("Interval cannot be larger than the date range.");
  if (window / asked > 10_000) throw invalid("Your interval and date range would create too many results.");
  return (
    asked ||
    [1, 5, 30, 60, 240, 1440].map((minutes) => minutes * 60_000).find((size) => window / size <= 100) ||
    window
  );
}

/** The top groups by `columns` and one of all the others, or else a single group of every row. */
function topGroups(call: Call, rows, columns: string[], axes: string[]) {
  const { query } = call;
  if (!query.has("topEvents")) return [{ rows }];
  const top = Number(query.get("topEvents"));
  if (!(top >= 1 && top <= 10)) throw invalid("topEvents needs to be between 1 and 10");
  const sorts = [...query.getAll("sort"), ...query.getAll("orderby")];
  if (columns.length === 0 || sorts.length === 0)
    throw invalid("groupBy and sort are required with topEvents");
  const lines = tabulate(call, rows, [...columns, ...axes], sorts);
  const others = query.get("excludeOther") === "1" ? [] : lines.slice(top).flatMap((line) => line.rows);
  return [
    ...lines.slice(0, top).map((line) => ({
      rows: line.rows,
      groupBy: columns.map((key) => ({ key, value: line.values[key] })),
    })),
    ...(others.length > 0 ? [{ rows: others, isOther: true }] : []),
  ];
}

function timeSeries(call: Call, columns: string[]) {
  const axes = call.query.has("yAxis") ? call.query.getAll("yAxis") : ["count()"];
  if (!axes.every(isAggregate)) throw invalid("yAxis must be an aggregate");
  const { start, end } = timeRange(call);
  const interval = bucketSize(call, end - start);
  const first = Math.floor(start / interval);
  const series = topGroups(call, selectRows(call), columns, axes).flatMap(
    ({ rows, groupBy, isOther }, order) => {
      const buckets = Map.groupBy(rows, (row) => Math.floor(row.at / interval));
      return axes.map((yAxis) => {
        const { type, unit, compute } = compileField(call, yAxis);
        const values = Array.from({ length: Math.ceil(end / interval) - first }, (_, index) => ({
          timestamp: (first + index) * interval,
          value: compute(buckets.get(first + index) ?? [], interval / 60_000) ?? 0,
          incomplete: (first + index + 1) * interval > Date.now(),
        }));
        const rank = call.query.has("topEvents") && { order, isOther: Boolean(isOther) };
        return {
          yAxis,
          groupBy,
          values,
          meta: { valueType: type, valueUnit: unit, interval, ...rank, ...scanned(call) },
        };
      });
    },
  );
  return { meta: { dataset: call.query.get("dataset"), start, end }, timeSeries: series };
}

/** Nested only as deep as need be: by group, then by aggregate. */
function stats(call: Call) {
  const columns = call.query.getAll("field").filter((field) => !isAggregate(field));
  const nameOf = ({ groupBy }) => groupBy?.map(({ value }) => value).join(",") ?? "Other";
  const one = ({ yAxis, values, meta }) => ({
    data: values.map(({ timestamp, value }) => [timestamp / 1000, [{ count: value }]]),
    order: meta.order,
    meta: tableMeta(call, [yAxis]),
  });
  const byAxis = (series) =>
    series.length === 1
      ? one(series[0])
      : { ...Object.fromEntries(series.map((each) => [each.yAxis, one(each)])), order: series[0].meta.order };
  const all = timeSeries(call, columns).timeSeries;
  if (!call.query.has("topEvents")) return byAxis(all);
  return Object.fromEntries([...Map.groupBy(all, nameOf)].map(([name, series]) => [name, byAxis(series)]));
}

export default [
  route(
    "GET /organizations/:org/events/",
    { scopes: ORG_READ, errata: [LEGACY_DATASETS, SEVERAL_SORTS, SAMPLING] },
    table,
  ),
  route(
    "GET /organizations/:org/events-timeseries/",
    {
      scopes: ORG_READ,
      errata: [
        LEGACY_DATASETS,
        {
          finding: /^query yAxis must be string/,
          reason: "The endpoint's own description allows many axes.",
        },
      ],
    },
    (call) => (call.world.legacy ? reply(404) : timeSeries(call, call.query.getAll("groupBy"))),
  ),
  route("GET /organizations/:org/events-stats/", { scopes: ORG_READ }, stats),
];
