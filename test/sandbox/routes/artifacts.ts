import { gunzipSync } from "node:zlib";
import { artifacts, isSha1, openBundle, UPLOAD_SCOPES as scopes, sha1 } from "../artifacts.ts";
import { releases } from "../releases.ts";
import { type Call, notFound, reply, route } from "../route.ts";

const refuse = (error: string) => reply(400, { error });

function options({ world, org, urls }: Call) {
  const { options, urlPrefix } = artifacts(world);
  const host = urls.control === "https://sentry.io" ? urls[org.region] : urls.control;
  return { ...options, url: `${urlPrefix ?? host}/api/0/organizations/${org.slug}/chunk-upload/` };
}

async function storeChunks({ world, org, request }: Call) {
  const { options, chunks } = artifacts(world);
  const form = await request.formData();
  if (form.has("file_gzip") && !options.compression.includes("gzip")) throw refuse("Unknown compression");
  const parts = await Promise.all(
    [...form]
      .filter(([field]) => ["file", "file_gzip"].includes(field))
      .map(async ([field, file]: [string, File]) => {
        const sent = Buffer.from(await file.arrayBuffer());
        return { name: file.name, bytes: field === "file_gzip" ? gunzipSync(sent) : sent };
      }),
  );
  if (parts.some(({ bytes }) => bytes.length > options.chunkSize)) throw refuse("Chunk size too large");
  if (parts.reduce((size, { bytes }) => size + bytes.length, 0) > options.maxRequestSize)
    throw refuse("Request too large");
  if (parts.length > options.chunksPerRequest) throw refuse("Too many chunks");
  if (parts.some(({ name, bytes }) => name !== sha1(bytes))) throw refuse("Checksum mismatch");
  for (const { name, bytes } of parts) chunks.set(`${org.id}/${name}`, bytes);
  return reply(200);
}

function checkAssembly({ world, org, body }: Call): void {
  const { checksum, chunks, projects, version, dist, ...others } = body ?? {};
  if (Object.keys(others).length > 0) throw refuse("Additional properties are not allowed");
  if (!isSha1(checksum) || !Array.isArray(chunks) || !chunks.every(isSha1))
    throw refuse("Invalid checksum or chunks");
  if (![version, dist].every((value) => value === undefined || typeof value === "string"))
    throw refuse("version and dist must be of type 'string'");
  if (!projects?.length) throw refuse("You need to specify at least one project");
  const exists = (name) =>
    world.projects.some((each) => each.org === org.slug && [each.slug, each.id].includes(name));
  if (!projects.every(exists)) throw refuse("One or more projects are invalid");
  if (dist && !version) throw refuse("You need to specify a release together with a dist");
}

function assemble(call: Call) {
  checkAssembly(call);
  const { world, org, body } = call;
  const { options, chunks, assemblies, bundles, damaged } = artifacts(world);
  const missingChunks = [...new Set(body.chunks)].filter((name) => !chunks.has(`${org.id}/${name}`));
  if (missingChunks.length > 0 && options.accept.includes("artifact_bundles_v2"))
    return { state: "not_found", missingChunks };

  const key = `${org.id}/${body.checksum}`;
  if (!assemblies.has(key)) {
    let outcome: { state: string; detail?: string } = { state: "ok" };
    try {
      if (missingChunks.length > 0) throw new Error("Not all chunks available for assembling");
      const bundle = Buffer.concat(body.chunks.map((name) => chunks.get(`${org.id}/${name}`)));
      bundles.push({ ...openBundle(bundle, { ...body, org: org.slug }), projects: body.projects });
    } catch (error) {
      outcome = { state: "error", detail: error.message };
      damaged.push(error.message);
    }
    // It stays "created" until a worker takes it up.
    assemblies.set(key, [{ state: "created" }, { state: "assembling" }, outcome]);
    return { state: "created", missingChunks: [] };
  }
  const answers = assemblies.get(key);
  return { missingChunks: [], detail: null, ...(answers.length > 1 ? answers.shift() : answers[0]) };
}

export default [
  route("GET /organizations/:org/chunk-upload/", { scopes: [...scopes, "project:read"] }, options),
  route("POST /organizations/:org/chunk-upload/", { scopes }, storeChunks),
  route("POST /organizations/:org/artifactbundle/assemble/", { scopes }, assemble),
  // It deletes the single files that older clients uploaded, of which there are none here.
  route("DELETE /projects/:org/:project/files/source-maps/", { scopes }, ({ world, org, query }) => {
    if (!releases(world, org.slug).some(({ version }) => version === query.get("name"))) throw notFound();
    return reply(204);
  }),
];
