import { gunzipSync } from "node:zlib";
import { envelopes, parseEnvelope, recordError } from "../envelopes.ts";
import { type Call, reply, route } from "../route.ts";

async function readEnvelope({ request }: Call) {
  const bytes = Buffer.from(await request.arrayBuffer());
  try {
    return parseEnvelope(request.headers.get("content-encoding") === "gzip" ? gunzipSync(bytes) : bytes);
  } catch {
    throw reply(400, { detail: "invalid event envelope" });
  }
}

export default [
  route("POST /api/:projectId/envelope/", { scopes: "none", root: true }, async (call) => {
    const { world, params, query, request } = call;
    const key =
      query.get("sentry_key") ?? /sentry_key=(\w+)/.exec(request.headers.get("x-sentry-auth") ?? "")?.[1];
    if (!key) throw reply(401, { detail: "missing authorization information" });
    const project = world.projects.find(({ id, publicKey }) => id === params.projectId && publicKey === key);
    if (!project) throw reply(403, { detail: "event submission rejected with_reason: ProjectId" });

    const { header, items } = await readEnvelope(call);
    envelopes(world).push({ project: project.slug, header, items });
    for (const { type, payload } of items) if (type === "event") recordError(world, project, payload);
    return header.event_id ? { id: header.event_id } : {};
  }),
];
