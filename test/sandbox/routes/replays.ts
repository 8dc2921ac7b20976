import { invalid } from "../explore.ts";
import { replays } from "../replays.ts";
import {
  type Call,
  notFound,
  ORG_READ,
  PROJECT_READ,
  paginate,
  route,
  selectedProjects,
  timeRange,
} from "../route.ts";
import { compile, parseCondition, type Term, wildcard } from "../search.ts";

const SORTS = [
  "started_at",
  "finished_at",
  "duration",
  "activity",
  "count_errors",
  "count_dead_clicks",
  "count_rage_clicks",
  "count_urls",
];
/** They are in the answer when no `field` is named, but cannot be named. */
const UNNAMEABLE = ["ota_updates", "replay_type"];
const LISTS = {
  trace: "trace_ids",
  trace_id: "trace_ids",
  error_id: "error_ids",
  url: "urls",
  release: "releases",
};

const serialize = ({ segments: _, at: __, ...replay }) => replay;
const startOf = (replay) => replay.at ?? Date.parse(replay.started_at);

function testOf({ negated, key, values }: Term) {
  const path = (LISTS[key] ?? key ?? "urls").split(".");
  return (replay) => {
    const own = [path.reduce((value, name) => value?.[name], replay) ?? replay.tags[key] ?? []].flat();
    const fits = (wanted: string) => (value) =>
      wanted.startsWith(">")
        ? value > Number(wanted.slice(1))
        : wildcard(key ? wanted : `*${wanted}*`).test(value);
    return values.some((wanted) => own.some(fits(wanted))) !== negated;
  };
}

function listReplays(call: Call) {
  const { query, world } = call;
  const [, sign, key] = /^(-?)(.*)$/.exec(query.get("sort") ?? "-started_at");
  if (!SORTS.includes(key)) throw invalid(`Invalid sort field: ${key}`);
  const all = Object.keys(serialize(replays(world)[0]));
  const unknown = query.getAll("field").find((field) => !all.includes(field) || UNNAMEABLE.includes(field));
  if (unknown) throw invalid(`"${unknown}" is not a valid choice.`);
  const fields = query.has("field") ? query.getAll("field") : all;
  const projects = selectedProjects(call).map(({ id }) => id);
  const environments = query.getAll("environment");
  const { start, end } = timeRange(call);
  const rank = (replay) => (key === "started_at" ? startOf(replay) : replay[key]);
  const rows = replays(world)
    .filter(
      (replay) => projects.includes(replay.project_id) && startOf(replay) >= start && startOf(replay) <= end,
    )
    .filter(({ environment }) => environments.length === 0 || environments.includes(environment))
    .filter(compile(parseCondition(query.get("query") ?? ""), testOf))
    .sort((a, b) => (rank(a) > rank(b) === !sign ? 1 : -1))
    .map((replay) => Object.fromEntries(fields.map((field) => [field, replay[field]])));
  return paginate(call, rows, { render: (data) => ({ data }) });
}

function replayOf({ world, org, project, params }: Call) {
  const projects = project ? [project] : world.projects.filter((each) => each.org === org.slug);
  const replay = replays(world).find(({ id }) => id === params.replay);
  if (!projects.some(({ id }) => id === replay?.project_id)) throw notFound();
  return replay;
}

const ENVIRONMENTS = { finding: /^query environment must be string/, reason: "It repeats, as everywhere." };

export default [
  route("GET /organizations/:org/replays/", { scopes: ORG_READ, errata: [ENVIRONMENTS] }, listReplays),
  route("GET /organizations/:org/replays/:replay/", { scopes: ORG_READ }, (call) => ({
    data: serialize(replayOf(call)),
  })),
  route("GET /projects/:org/:project/replays/:replay/recording-segments/", { scopes: PROJECT_READ }, (call) =>
    paginate(call, replayOf(call).segments),
  ),
];
