import { tagOf } from "../issues.ts";
import { commitWriter, previousWithCommits } from "../release-commits.ts";
import {
  addRelease,
  dateField,
  findRelease,
  type Release,
  refuse,
  releaseOf,
  releases,
  removeRelease,
  serializeCommit,
  serializeDeploy,
  serializeRelease,
  sightingsOf,
  writableProjects,
} from "../releases.ts";
import {
  type Call,
  PER_PAGE_ERRATUM,
  paginate,
  reply,
  route,
  selectedProjects,
  timeRange,
} from "../route.ts";

const errata = [
  PER_PAGE_ERRATUM,
  {
    finding: /^query (health|status|sort|statsPeriod|start|end) is not declared/,
    reason: "The list takes these too.",
  },
  { finding: /^query (health|adoptionStages) must be boolean/, reason: "The server knows only 1." },
  { finding: /^body\/status is not declared/, reason: "A release is archived through it." },
  { finding: /^answer.*\/(lastDeploy(\/name)?|pullRequest) must be/, reason: "These can be null." },
];
const write = { scopes: ["project:releases", "project:write", "project:admin", "org:ci"], errata };
const read = { scopes: [...write.scopes, "project:read"], errata };

const crashFree = ({ sessions }: Release) => (sessions ? 1 - sessions.crashed / sessions.total : -1);
const total = ({ sessions }: Release) => sessions?.total ?? -1;
const SORTS = {
  date: () => 0,
  sessions: total,
  users: total,
  crash_free_sessions: crashFree,
  crash_free_users: crashFree,
};

function list(call: Call, projects: Array<{ slug: string }>) {
  const { world, org, query } = call;
  const rank = SORTS[query.get("sort") ?? "date"];
  if (!rank) throw reply(400, { detail: "invalid sort" });
  const { start, end } =
    query.has("statsPeriod") || query.has("start") ? timeRange(call) : { start: 0, end: Infinity };
  const environmentsOf = (release: Release) => [
    ...release.deploys.map(({ environment }) => environment),
    ...sightingsOf(world, release).map(({ event }) => tagOf(event, "environment")),
  ];
  const rows = releases(world, org.slug).filter((release) => {
    const date = Date.parse(release.dateReleased ?? release.dateCreated);
    return (
      projects.some(({ slug }) => release.projects.includes(slug)) &&
      [release.status, ""].includes(query.get("status") ?? "open") &&
      release.version.toLowerCase().includes(query.get("query")?.toLowerCase() ?? "") &&
      (!query.has("environment") || environmentsOf(release).some((name) => query.has("environment", name))) &&
      date >= start &&
      date <= end
    );
  });
  const render = (page: Release[]) => page.map((release) => serializeRelease(call, release));
  return paginate(
    call,
    rows.toSorted((a, b) => rank(b) - rank(a)),
    { render },
  );
}

function urlField({ body }: Call): string | null {
  if (body.url && !/^(https?|ftps?):\/\/\S+$/.test(body.url)) throw refuse("url", "Enter a valid URL.");
  return body.url || null;
}

/** An existing release keeps its date, ref and url. */
function create(call: Call, named: unknown) {
  const { world, org, body } = call;
  const version = body.version?.trim() ?? "";
  if (/^(|\.\.?|latest)$|[/\\\t\n\r\f]/i.test(version) || [...version].length > 200)
    throw refuse("version", `Release with name ${version} is not allowed`);
  if (!Array.isArray(named)) throw refuse("projects", "This field is required.");
  const slugs = named.map(
    (name) => writableProjects(call).find(({ id, slug }) => [id, slug].includes(String(name)))?.slug,
  );
  if (slugs.includes(undefined)) throw refuse("projects", "Invalid project ids or slugs");
  const details = {
    ref: body.ref ?? null,
    url: urlField(call),
    dateReleased: dateField(call, "dateReleased"),
  };
  const writeCommits = commitWriter(call);

  const release =
    findRelease(world, version, org.slug) ?? addRelease(world, { org: org.slug, version, ...details });
  const added = [...new Set(slugs)].filter((slug) => !release.projects.includes(slug));
  release.projects.push(...added);
  release.status = body.status ?? release.status;
  writeCommits(release);
  return reply(added.length > 0 ? 201 : 208, serializeRelease(call, release));
}

function update(call: Call) {
  const release = releaseOf(call);
  const { ref, status } = call.body;
  const [url, dateReleased] = [urlField(call), dateField(call, "dateReleased")];
  commitWriter(call)(release);
  // "open" is stored as 0, which the server takes for no value.
  Object.assign(
    release,
    ref && { ref },
    url && { url },
    dateReleased && { dateReleased },
    status === "archived" && { status },
  );
  return serializeRelease(call, release);
}

function remove(call: Call) {
  const release = releaseOf(call);
  if (sightingsOf(call.world, release).length > 0)
    throw reply(400, { detail: "This release is referenced by active issues and cannot be removed." });
  if (release.sessions) throw reply(400, { detail: "This release has health data and cannot be removed." });
  removeRelease(call.world, release);
  return reply(204);
}

function deploy(call: Call) {
  const release = releaseOf(call);
  const { environment, name = null, projects = release.projects } = call.body;
  if (!/^[^/\n\r\f]{1,64}$/.test(environment ?? ""))
    throw refuse("environment", "Invalid value for environment");
  if (name?.length > 64) throw refuse("name", "Ensure this field has no more than 64 characters.");
  if (projects.length === 0) throw refuse("projects", "This list may not be empty.");
  if (projects.some((slug) => !release.projects.includes(slug)))
    throw reply(400, {
      detail: {
        code: "parameter-validation-error",
        message: `Invalid projects (${projects}) for release ${release.version}`,
      },
    });
  const made = {
    ...{
      id: `${release.id}${release.deploys.length}`,
      environment,
      name,
      projects: [...projects],
      url: urlField(call),
    },
    dateStarted: dateField(call, "dateStarted"),
    dateFinished: dateField(call, "dateFinished") ?? new Date().toISOString(),
  };
  release.deploys.push(made);
  return reply(201, serializeDeploy(made));
}

function latestDeploys(call: Call) {
  const { deploys } = releaseOf(call);
  const latest = new Map(
    deploys.flatMap((each) => each.projects.map((slug) => [`${slug} ${each.environment}`, each] as const)),
  );
  return paginate(
    call,
    deploys
      .filter((each) => [...latest.values()].includes(each))
      .reverse()
      .map(serializeDeploy),
  );
}

function commits(call: Call) {
  const release = releaseOf(call);
  const { version, ref, url, dateReleased, dateCreated } = release;
  const within = [{ version, shortVersion: version, ref, url, dateReleased, dateCreated }];
  return paginate(
    call,
    release.commits.map((commit) => ({ ...serializeCommit(call.world, commit), releases: within })),
  );
}

/** The older routes under a project, which `sentry-cli` uses where it knows one. */
const ofEither = (signature: string, options: typeof read, handle: (call: Call) => unknown) =>
  ["/organizations/:org", "/projects/:org/:project"].map((owner) =>
    route(signature.replace(" ", ` ${owner}`), options, handle),
  );

export default [
  ...ofEither("GET /releases/", read, (call) =>
    list(call, call.project ? [call.project] : selectedProjects(call)),
  ),
  ...ofEither("POST /releases/", write, (call) =>
    create(call, call.project ? [call.project.slug] : call.body.projects),
  ),
  ...ofEither("GET /releases/:version/", read, (call) => serializeRelease(call, releaseOf(call))),
  ...ofEither("PUT /releases/:version/", write, update),
  ...ofEither(
    "DELETE /releases/:version/",
    { scopes: ["project:releases", "project:admin"], errata },
    remove,
  ),
  ...ofEither("GET /releases/:version/commits/", read, commits),
  route("GET /organizations/:org/releases/:version/deploys/", read, latestDeploys),
  route("POST /organizations/:org/releases/:version/deploys/", write, deploy),
  route("GET /organizations/:org/releases/:version/previous-with-commits/", read, (call) => {
    const previous = previousWithCommits(call.world, releaseOf(call));
    return previous ? serializeRelease(call, previous) : {};
  }),
];
