import { alerts } from "../alerts.ts";
import {
  type Call,
  notFound,
  ORG_READ,
  PER_PAGE_ERRATUM,
  paginate,
  reply,
  route,
  selectedProjects,
} from "../route.ts";
import { badSearch, parseTerms, wildcard } from "../search.ts";

const options = {
  scopes: ["alerts:read", ...ORG_READ],
  errata: [
    PER_PAGE_ERRATUM,
    { finding: /^query cursor is not declared/, reason: "Both lists are paged." },
    {
      finding: /\/(triggers|actionFilters)\b/,
      reason: "They can be null, and a comparison can be an object.",
    },
    {
      finding: /\/(name|owner|dataSources) must be/,
      reason: "They can be null, two of them in the file's own example.",
    },
  ],
};

function detectorsOf({ world, org }: Call) {
  if (world.legacy) throw reply(404);
  const { detectors, workflows } = alerts(world);
  return detectors
    .filter(({ projectId }) => world.projects.some((each) => each.id === projectId && each.org === org.slug))
    .map((detector) => ({
      ...detector,
      workflowIds: workflows
        .filter(({ detectorIds }) => detectorIds?.includes(detector.id))
        .map(({ id }) => id),
    }));
}

function workflowsOf({ world, org }: Call) {
  if (world.legacy) throw reply(404);
  return alerts(world).workflows.filter(({ organizationId }) => organizationId === org.id);
}

/** Ids overrule the projects. `isIn` says whether a row belongs to those that are selected. */
function search(call: Call, rows, isIn: (row, projectIds: string[]) => boolean) {
  const ids = call.query.getAll("id");
  const projectIds = selectedProjects(call).map(({ id }) => id);
  const tests = parseTerms(call.query.get("query") ?? "").map(({ key, values, negated }) => {
    if (key && !["name", "type"].includes(key)) throw badSearch(`Invalid key for this search: ${key}`);
    return (row) =>
      values.some((value) => wildcard(key ? value : `*${value}*`).test(row[key ?? "name"])) !== negated;
  });
  const found = rows
    .filter((row) => (ids.length > 0 ? ids.includes(row.id) : isIn(row, projectIds)))
    .filter((row) => tests.every((test) => test(row)));
  return paginate(call, call.query.get("sortBy") === "-id" ? found.toReversed() : found);
}

function one(rows, id: string) {
  const row = rows.find((each) => each.id === id);
  if (!row) throw notFound();
  return row;
}

export default [
  route("GET /organizations/:org/detectors/", options, (call) =>
    search(call, detectorsOf(call), ({ projectId }, projectIds) => projectIds.includes(projectId)),
  ),
  route("GET /organizations/:org/detectors/:id/", options, (call) => one(detectorsOf(call), call.params.id)),
  // A workflow that is attached to nothing shows under every project.
  route("GET /organizations/:org/workflows/", options, (call) =>
    search(
      call,
      workflowsOf(call),
      ({ detectorIds }, projectIds) =>
        !detectorIds?.length ||
        detectorsOf(call).some(
          ({ id, projectId }) => detectorIds.includes(id) && projectIds.includes(projectId),
        ),
    ),
  ),
  route("GET /organizations/:org/workflows/:id/", options, (call) => one(workflowsOf(call), call.params.id)),
];
