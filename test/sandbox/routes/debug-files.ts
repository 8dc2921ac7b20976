import { artifacts, isSha1, UPLOAD_SCOPES as scopes, sha1 } from "../artifacts.ts";
import { debugFiles, serializeDebugFile, storeArchive, storeDebugFile } from "../debug-files.ts";
import { type Call, paginate, reply, route } from "../route.ts";

type Wanted = { name: string; chunks: string[]; debug_id?: string };

function checkAssembly({ body }: Call): void {
  const isValid = ([checksum, { name, chunks, debug_id = "", ...others }]: [string, Wanted]) =>
    isSha1(checksum) &&
    [name, debug_id].every((value) => typeof value === "string") &&
    Array.isArray(chunks) &&
    chunks.every(isSha1) &&
    Object.keys(others).length === 0;
  if (!body || Array.isArray(body) || !Object.entries(body).every(isValid))
    throw reply(400, { error: "Invalid json body" });
}

function assembleOne({ world, org, project }: Call, checksum: string, wanted: Wanted) {
  const { stored, assemblies } = debugFiles(world);
  const key = `${project.id}/${checksum}`;
  const answers = assemblies.get(key);
  const answer = answers?.length > 1 ? answers.shift() : answers?.[0];
  if (answer && answer.state !== "ok") return { missingChunks: [], detail: null, ...answer };
  const known = stored.find((file) => file.project === project.slug && file.sha1 === checksum);
  if (known) return { state: "ok", detail: null, missingChunks: [], dif: serializeDebugFile(known) };

  const { chunks } = artifacts(world);
  const missingChunks = [...new Set(wanted.chunks)].filter((name) => !chunks.has(`${org.id}/${name}`));
  if (missingChunks.length > 0 || wanted.chunks.length === 0) return { state: "not_found", missingChunks };
  let outcome: { state: string; detail?: string } = { state: "ok" };
  try {
    const bytes = Buffer.concat(wanted.chunks.map((name) => chunks.get(`${org.id}/${name}`)));
    if (sha1(bytes) !== checksum) throw new Error("Reported checksum mismatch");
    storeDebugFile(world, project, wanted.name, bytes, wanted.debug_id);
  } catch (error) {
    outcome = { state: "error", detail: error.message };
  }
  assemblies.set(key, [{ state: "assembling" }, outcome]);
  return { state: "created", missingChunks: [] };
}

function assemble(call: Call) {
  checkAssembly(call);
  const files = Object.entries<Wanted>(call.body);
  return Object.fromEntries(files.map(([checksum, file]) => [checksum, assembleOne(call, checksum, file)]));
}

function list(call: Call) {
  const id = call.query.get("debug_id");
  const files = debugFiles(call.world).stored.filter(
    ({ project, debugId }) => project === call.project.slug && (!id || id === debugId),
  );
  return paginate(call, files.map(serializeDebugFile));
}

async function uploadArchive({ world, project, request }: Call) {
  const file = (await request.formData()).get("file");
  if (!(file instanceof File)) throw reply(400, { detail: "Missing uploaded file" });
  return reply(
    201,
    storeArchive(world, project, Buffer.from(await file.arrayBuffer())).map(serializeDebugFile),
  );
}

export default [
  route("POST /projects/:org/:project/files/difs/assemble/", { scopes }, assemble),
  route("GET /projects/:org/:project/files/dsyms/", { scopes: [...scopes, "project:read"] }, list),
  route("POST /projects/:org/:project/files/dsyms/", { scopes }, uploadArchive),
];
