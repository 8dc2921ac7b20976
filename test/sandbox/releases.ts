// Releases, and how Sentry serialises them. An event that names a release creates it.
import { issues, tagOf } from "./issues.ts";
import { CREATED, repos } from "./organizations.ts";
import { type Call, notFound, reply } from "./route.ts";
import { slice, type World } from "./world.ts";

export type Commit = {
  id: string;
  repository: string;
  message: string | null;
  author: { name: string | null; email: string } | null;
  date: string;
  changes: Array<{ path: string; type: string }>;
};

type Deploy = { id: string; environment: string; projects: string[] } & Record<string, unknown>;

export type Release = {
  id: number;
  org: string;
  version: string;
  projects: string[];
  status: string;
  ref: string | null;
  url: string | null;
  dateCreated: string;
  dateReleased: string | null;
  /** Newest first. */
  commits: Commit[];
  refs: Array<{ repository: string; commit: string; previousCommit: string | null }>;
  deploys: Deploy[];
  sessions?: { total: number; crashed: number };
  /** While its commits are being written, other writers are refused. */
  isLocked?: boolean;
};

const stored = slice((): Release[] => []);
const lastId = slice(() => ({ release: 7000 }));

export function addRelease(
  world: World,
  given: Pick<Release, "org" | "version"> & Partial<Release>,
): Release {
  const blank = {
    status: "open",
    ref: null,
    url: null,
    dateReleased: null,
    projects: [],
    commits: [],
    refs: [],
    deploys: [],
  };
  const release = { id: ++lastId(world).release, dateCreated: new Date().toISOString(), ...blank, ...given };
  stored(world).push(release);
  return release;
}

export function removeRelease(world: World, release: Release): void {
  stored(world).splice(stored(world).indexOf(release), 1);
}

function sightings(world: World, org: string) {
  return issues(world)
    .filter((issue) => issue.org === org)
    .flatMap((issue) => issue.events.map((event) => ({ issue, event, version: tagOf(event, "release") })))
    .filter(({ version }) => version)
    .sort((a, b) => Date.parse(a.event.dateCreated) - Date.parse(b.event.dateCreated));
}

/** Oldest first. */
export const sightingsOf = (world: World, { org, version }: Release) =>
  sightings(world, org).filter((each) => each.version === version);

/** Newest first. */
export function releases(world: World, org = "acme"): Release[] {
  const own = () => stored(world).filter((release) => release.org === org);
  for (const { issue, event, version } of sightings(world, org)) {
    const release =
      own().find((each) => each.version === version) ??
      addRelease(world, { org, version, dateCreated: event.dateCreated });
    if (!release.projects.includes(issue.project)) release.projects.push(issue.project);
  }
  const dateOf = (release: Release) => Date.parse(release.dateReleased ?? release.dateCreated);
  return own().sort((a, b) => dateOf(b) - dateOf(a) || b.id - a.id);
}

export const findRelease = (world: World, version: string, org = "acme") =>
  releases(world, org).find((release) => release.version === version);

/** A user writes only to the projects of their own teams; an organization token to all. */
export function writableProjects({ world, org, token }: Call) {
  const isOwn = (slug: string) =>
    world.teams.some((team) => team.slug === slug && team.members?.includes(token.user.id));
  return world.projects.filter(
    (project) => project.org === org.slug && (!token.user || project.teams.some(isOwn)),
  );
}

export function releaseOf(call: Call): Release {
  const release = findRelease(call.world, call.params.version, call.org.slug);
  const isWritable = (slug: string) => writableProjects(call).some((project) => project.slug === slug);
  if (!release || (call.request.method !== "GET" && !release.projects.every(isWritable))) throw notFound();
  return release;
}

export const refuse = (field: string, problem: string) => reply(400, { [field]: [problem] });

/** A field of the body that holds a time, as it is stored. */
export function dateField({ body }: Call, field: string): string | null {
  if (!body[field]) return null;
  if (!/^\d{4}-\d\d-\d\d[T ]\d\d:\d\d/.test(body[field])) throw refuse(field, "Datetime has wrong format.");
  return new Date(body[field]).toISOString();
}

export function serializeCommit(world: World, { id, message, date, author, repository }: Commit) {
  const repo = repos(world).find(({ name }) => name === repository);
  return {
    ...{ id, message, dateCreated: date, pullRequest: null, suspectCommitType: "", author: author ?? {} },
    repository: { id: repo.id, name: repository, dateCreated: CREATED },
  };
}

export const serializeDeploy = ({ projects, ...deploy }: Deploy) => deploy;

function healthOf({ sessions }: Release) {
  const crashFree = sessions ? 100 - (100 * sessions.crashed) / sessions.total : null;
  return {
    ...{ hasHealthData: Boolean(sessions), totalSessions: sessions?.total ?? null, stats: {} },
    ...{ crashFreeSessions: crashFree, crashFreeUsers: crashFree, sessionsAdoption: null, adoption: null },
    ...{ sessionsCrashed: sessions?.crashed ?? 0, sessionsErrored: 0 },
  };
}

export function serializeRelease({ world, query }: Call, release: Release) {
  const { id, version, status, ref, url, dateCreated, dateReleased, commits, deploys } = release;
  const seen = sightingsOf(world, release);
  const opened = seen.filter(({ issue, event }) => event === issue.events.at(-1)).map(({ issue }) => issue);
  const [, name = null, raw = version] = /^(.+)@(.+)$/.exec(version) ?? [];
  const projects = world.projects.filter(
    ({ org, slug }) => org === release.org && release.projects.includes(slug),
  );
  return {
    ...{
      id,
      version,
      status,
      ref,
      url,
      dateCreated,
      dateReleased,
      shortVersion: version,
      data: {},
      owner: null,
    },
    versionInfo: { package: name, version: { raw }, description: raw, buildHash: null },
    newGroups: opened.length,
    firstEvent: seen[0]?.event.dateCreated ?? null,
    lastEvent: seen.at(-1)?.event.dateCreated ?? null,
    commitCount: commits.length,
    lastCommit: commits[0] ? serializeCommit(world, commits[0]) : null,
    authors: [
      ...new Map(commits.filter(({ author }) => author).map(({ author }) => [author.email, author])).values(),
    ],
    deployCount: deploys.length,
    lastDeploy: deploys.length > 0 ? serializeDeploy(deploys.at(-1)) : null,
    projects: projects.map(({ id, slug, name, platform }) => ({
      ...{ id: Number(id), slug, name, platform, platforms: [], hasHealthData: Boolean(release.sessions) },
      newGroups: opened.filter(({ project }) => project === slug).length,
      ...(query.get("health") === "1" && { healthData: healthOf(release) }),
    })),
    ...(query.get("adoptionStages") === "1" && { adoptionStages: {} }),
  };
}
