import { invalid, matching, readField, tableMeta, tabulate } from "../explore.ts";
import { type Call, notFound, ORG_READ, PROJECT_READ, paginate, reply, route, timeRange } from "../route.ts";
import { sample, weightOf } from "../sampling.ts";
import { telemetry } from "../telemetry.ts";

const HOUR = 3_600_000;
const LOG_FIELDS = [
  "id",
  "project.id",
  "trace",
  "severity",
  "severity_number",
  "timestamp",
  "timestamp_precise",
  "message",
];
/** The sandbox's own keys of a row, which are no attributes. */
const BOOKKEEPING = ["org", "at", "id"];

/** A `timestamp` narrows the window to the hours around it. */
function traceWindow(call: Call) {
  const written = call.query.get("timestamp");
  if (!written) return timeRange(call);
  const time = Number(written) * 1000 || Date.parse(written);
  if (Number.isNaN(time)) throw invalid(`${written} is not a valid ISO8601 date query`);
  return { start: time - 36 * HOUR, end: time + 36 * HOUR };
}

/** Every project's rows of the trace, whatever `project` says. */
function rowsOfTrace(call: Call, dataset: string) {
  if (call.world.legacy || !/^[\da-f]{32}$/i.test(call.params.trace)) throw reply(404);
  const window = traceWindow(call);
  const rows = sample(telemetry(call.world)[dataset], weightOf(call, dataset, window));
  return matching(call, rows, window, `trace:${call.params.trace}`);
}

function traceTree(call: Call) {
  const [spans, errors] = [rowsOfTrace(call, "spans"), rowsOfTrace(call, "errors")];
  const event = (row) => ({
    event_id: row.id,
    project_id: readField(call.world, row, "project.id"),
    project_slug: row.project,
    transaction: row.transaction,
    start_timestamp: row.at / 1000,
  });
  const error = (row) => ({
    ...event(row),
    ...{ event_type: "error", description: row.title, level: row.level, culprit: row.culprit ?? null },
    ...{ issue_id: row["issue.id"], short_id: row.issue ?? null, issue_type: 1 },
  });
  const children = Map.groupBy(spans, (row) => row.parent_span);
  const extra = call.query.getAll("additional_attributes");
  const span = (row) => ({
    ...event(row),
    ...{ event_type: "span", op: row["span.op"], name: row["span.op"], description: row["span.description"] },
    ...{ duration: row["span.duration"], end_timestamp: (row.at + row["span.duration"]) / 1000 },
    ...{ parent_span_id: row.parent_span, is_transaction: row.is_transaction, sdk_name: row["sdk.name"] },
    ...{ transaction_id: row["transaction.event_id"], profile_id: "", profiler_id: "" },
    ...{ measurements: {}, browser_web_vital: {}, mobile_app_vital: {}, occurrences: [] },
    ...(extra.length > 0 && {
      additional_attributes: Object.fromEntries(extra.map((name) => [name, row[name]])),
    }),
    errors: errors.filter((each) => each.span_id === row.id).map(error),
    children: (children.get(row.id) ?? []).map(span),
  });
  const ids = new Set(spans.map((row) => row.id));
  return [
    ...spans.filter((row) => !ids.has(row.parent_span)).map(span),
    ...errors.filter((row) => !ids.has(row.span_id)).map(error),
  ];
}

function traceMeta(call: Call) {
  const spans = rowsOfTrace(call, "spans");
  const counts = (field: string) =>
    [...Map.groupBy(spans, (row) => row[field])].map(([key, rows]) => [key, rows.length]);
  return {
    spansCount: spans.length,
    errorsCount: rowsOfTrace(call, "errors").length,
    logsCount: rowsOfTrace(call, "logs").length,
    metricsCount: rowsOfTrace(call, "tracemetrics").length,
    performanceIssuesCount: 0,
    spansCountMap: Object.fromEntries(counts("span.op")),
    transactionChildCountMap: counts("transaction.event_id").map(([id, count]) => ({
      "transaction.event_id": id,
      "count()": count,
    })),
  };
}

function traceLogs(call: Call) {
  const trace = call.query.get("traceId");
  if (!/^[\da-f]{32}$/i.test(trace)) throw invalid("Need to pass at least one valid traceId");
  const sorts = call.query.has("sort") ? call.query.getAll("sort") : ["-timestamp", "-timestamp_precise"];
  const lines = tabulate(call, rowsOfTrace({ ...call, params: { trace } }, "logs"), LOG_FIELDS, sorts);
  // Here the nanoseconds arrive as a string.
  const serialize = ({ values, rows }) => ({
    ...values,
    timestamp_precise: String(rows[0].timestamp_precise),
  });
  return paginate(call, lines, {
    largest: 9999,
    render: (page) => ({ data: page.map(serialize), meta: { fields: tableMeta(call, LOG_FIELDS).fields } }),
  });
}

function attribute([name, value]: [string, unknown]) {
  if (typeof value === "boolean") return { name, type: "bool", value };
  if (typeof value === "string") return { name, type: "str", value };
  // Integers are 64 bits wide, and so are written as strings.
  return typeof value === "bigint" || Number.isInteger(value)
    ? { name, type: "int", value: String(value) }
    : { name, type: "float", value };
}

function traceItem({ world, org, project, params, query }: Call) {
  if (world.legacy) throw reply(404);
  if (!query.has("trace_id")) throw reply(400, { trace_id: ["This field is required."] });
  const type = query.get("item_type");
  if (!["spans", "logs", "tracemetrics"].includes(type)) {
    throw reply(400, { item_type: [`"${type}" is not a valid choice.`] });
  }
  const row = telemetry(world)[type].find(
    (each) => each.id === params.item && each.trace === query.get("trace_id"),
  );
  if (row?.org !== org.slug || row.project !== project.slug) throw notFound();
  const attributes = Object.entries(row).filter(
    ([name, value]) => !BOOKKEEPING.includes(name) && value !== null,
  );
  return {
    itemId: row.id,
    timestamp: new Date(row.at).toISOString(),
    attributes: attributes.map(attribute).sort((a, b) => a.name.localeCompare(b.name)),
  };
}

export default [
  route(
    "GET /organizations/:org/trace/:trace/",
    {
      scopes: ORG_READ,
      errata: [{ finding: /^query timestamp is not declared/, reason: "The parameter is private." }],
    },
    traceTree,
  ),
  route("GET /organizations/:org/trace-meta/:trace/", { scopes: ORG_READ }, traceMeta),
  route("GET /organizations/:org/trace-logs/", { scopes: ORG_READ }, traceLogs),
  route("GET /projects/:org/:project/trace-items/:item/", { scopes: PROJECT_READ }, traceItem),
];
