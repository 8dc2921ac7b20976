import {
  type Call,
  ORG_READ,
  PER_PAGE_ERRATUM,
  PROJECT_ERRATUM,
  paginate,
  reply,
  route,
  selectedProjects,
  timeRange,
} from "../route.ts";
import { badSearch, parseTerms } from "../search.ts";
import { telemetry } from "../telemetry.ts";

const BOOKKEEPING = ["org", "at", "timestamp_precise"];
const SENTRYS_OWN = /^(span\.|sdk\.|metric\.|transaction|severity)|^\w+$/;

/** A custom attribute that is no string carries its type in its key. */
function describe(name: string, value: unknown) {
  const attributeType = ["number", "boolean"].includes(typeof value) ? typeof value : "string";
  const source_type = SENTRYS_OWN.test(name) ? "sentry" : "user";
  const key = source_type === "user" && attributeType !== "string" ? `tags[${name},${attributeType}]` : name;
  return { key, name, attributeType, attributeSource: { source_type } };
}

function listAttributes(call: Call) {
  const { world, org, query } = call;
  if (world.legacy) return reply(404);
  const dataset = query.get("dataset") ?? query.get("itemType");
  if (!["spans", "logs", "tracemetrics"].includes(dataset))
    throw reply(400, { dataset: ["Not a valid choice."] });
  const required = parseTerms(query.get("query") ?? "").map(({ key, values }) => {
    if (key !== "has") throw badSearch("the sandbox knows only has:");
    return values[0];
  });
  const projects = selectedProjects(call).map(({ slug }) => slug);
  const { start, end } = timeRange(call);
  const found = telemetry(world)
    [dataset].filter(
      (row) => row.org === org.slug && projects.includes(row.project) && row.at >= start && row.at <= end,
    )
    .filter((row) => required.every((key) => key in row))
    .flatMap((row) => Object.entries(row).filter(([name]) => !BOOKKEEPING.includes(name)));
  const types = query.getAll("attributeType");
  const rows = [...new Map(found)]
    .map(([name, value]) => describe(name, value))
    .filter(({ name }) => name.includes(query.get("substringMatch") ?? ""))
    .filter(({ attributeType }) => types.length === 0 || types.includes(attributeType));
  return paginate(call, rows, { largest: 1000 });
}

const errata = [PER_PAGE_ERRATUM, PROJECT_ERRATUM];

export default [
  route("GET /organizations/:org/trace-items/attributes/", { scopes: ORG_READ, errata }, listAttributes),
];
