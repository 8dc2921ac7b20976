import { invalid } from "../explore.ts";
import { type Call, ORG_READ, paginate, route, selectedProjects, timeRange } from "../route.ts";

const seeded = (id: string, minutesAgo: number, duration: number, errors: number, email: string | null) => ({
  id: id.repeat(4),
  project_id: "5502",
  started_at: new Date(Date.now() - minutesAgo * 60_000).toISOString(),
  duration,
  count_errors: errors,
  user: { email, display_name: email },
});

function listReplays(call: Call) {
  const replays = [seeded("5e1a90c3", 14, 312, 1, "user@example.com"), seeded("c47b02d8", 3, 45, 0, null)];
  const [, sign, key] = /^(-?)(.*)$/.exec(call.query.get("sort") ?? "-started_at");
  const fields = call.query.has("field") ? call.query.getAll("field") : Object.keys(replays[0]);
  const unknown = [...fields, key].find((field) => !(field in replays[0]));
  if (unknown) throw invalid(`"${unknown}" is not a valid choice.`);
  const projects = selectedProjects(call).map(({ id }) => id);
  const rows = replays
    .filter(
      (replay) =>
        projects.includes(replay.project_id) && Date.parse(replay.started_at) >= timeRange(call).start,
    )
    .sort((a, b) => (a[key] > b[key] === !sign ? 1 : -1))
    .map((replay) => Object.fromEntries(fields.map((field) => [field, replay[field]])));
  return paginate(call, rows, { render: (data) => ({ data }) });
}

export default [route("GET /organizations/:org/replays/", { scopes: ORG_READ }, listReplays)];
