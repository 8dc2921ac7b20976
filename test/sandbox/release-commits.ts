// How a release gets its commits, and what that does to the issues that they name.

import { isSkipped } from "./commit-references.ts";
import { repos } from "./organizations.ts";
import { type Commit, type Release, refuse, releases } from "./releases.ts";
import { resolveInRelease } from "./resolution.ts";
import { type Call, reply } from "./route.ts";
import { slice, type World } from "./world.ts";

/** By repository, what its host would give to Sentry: commits as a client sends them, newest first. */
export const pushed = slice(() => new Map<string, Array<{ id: string; message?: string }>>());

const known = slice(() => new Map<string, Commit>());

const LIMITS = { id: 64, repository: 64, author_name: 128, author_email: 200 };

function check(commits): void {
  for (const commit of commits) {
    const field = Object.keys(LIMITS).find((key) => [...(commit[key] ?? "")].length > LIMITS[key]);
    if (field) throw refuse("commits", `Ensure ${field} has no more than ${LIMITS[field]} characters.`);
    if (!commit.id) throw refuse("commits", "id is required.");
    if (commit.patch_set?.some(({ path, type }) => !/^[AMD]$/.test(type) || path.length > 510))
      throw refuse("commits", "Commit patch_set is not valid.");
  }
}

/** A name that is new becomes a repository, with no host to fetch from. What is known of a commit is kept. */
function remember(world: World, org: string, sent): Commit {
  const repository = sent.repository || `organization-${world.orgs.find(({ slug }) => slug === org).id}`;
  const findRepo = () => repos(world).find((repo) => repo.org === org && repo.name === repository);
  if (!findRepo()) {
    const id = String(801 + repos(world).length);
    repos(world).push({ id, org, name: repository, status: "active", commits: [], isConnected: false });
  }
  if (!findRepo().commits.includes(sent.id)) findRepo().commits.unshift(sent.id);
  const key = `${org} ${repository} ${sent.id}`;
  const earlier = known(world).get(key);
  const commit = {
    id: sent.id,
    repository,
    message: sent.message ?? earlier?.message ?? null,
    author: sent.author_email
      ? { name: sent.author_name ?? null, email: sent.author_email }
      : (earlier?.author ?? null),
    date: sent.timestamp
      ? new Date(sent.timestamp).toISOString()
      : (earlier?.date ?? new Date().toISOString()),
    changes: sent.patch_set ?? earlier?.changes ?? [],
  };
  known(world).set(key, commit);
  return commit;
}

function setCommits(world: World, release: Release, sent): void {
  release.commits = sent
    .filter(({ message }) => !isSkipped(message ?? ""))
    .toReversed()
    .map((each) => remember(world, release.org, each))
    .reverse()
    .sort((a, b) => Date.parse(b.date) - Date.parse(a.date));
  resolveInRelease(world, release);
}

/** It may be the release itself. */
export function previousWithCommits(world: World, release: Release): Release | undefined {
  const all = releases(world, release.org);
  return all
    .slice(all.indexOf(release))
    .find(
      ({ commits, projects }) =>
        commits.length > 0 && projects.some((slug) => release.projects.includes(slug)),
    );
}

/** A commit that the host does not have fails here, where no client hears of it. */
function fetchCommits(world: World, release: Release): void {
  const earlier = releases(world, release.org)
    .filter((each) => each.id < release.id)
    .flatMap(({ refs }) => refs);
  const found = release.refs.flatMap(({ repository, commit, previousCommit }) => {
    const history = pushed(world).get(repository) ?? [];
    const placeOf = (hash: string) => history.findIndex(({ id }) => id.startsWith(hash));
    const baseline = previousCommit ?? earlier.find((each) => each.repository === repository)?.commit;
    const [start, end] = [placeOf(commit), baseline ? placeOf(baseline) : placeOf(commit) + 20];
    return start < 0 || end < 0 ? [] : history.slice(start, end).map((each) => ({ ...each, repository }));
  });
  if (found.length > 0) setCommits(world, release, found);
}

/** Checks the commits of a request, and returns what writes them. An empty `commits` is ignored; an empty `refs` clears. */
export function commitWriter({ world, org, body }: Call): (release: Release) => void {
  check(body.commits ?? []);
  const isKnown = (name: string) => repos(world).some((repo) => repo.org === org.slug && repo.name === name);
  const unknown = (body.refs ?? []).map(({ repository }) => repository).filter((name) => !isKnown(name));
  if (unknown.length > 0) throw refuse("refs", `Invalid repository names: ${unknown.join(",")}`);

  return (release) => {
    if (body.commits?.length > 0) {
      if (release.isLocked) throw reply(409, { detail: "Release commits are currently being processed" });
      setCommits(world, release, body.commits);
    } else if (body.refs?.length === 0) Object.assign(release, { commits: [], refs: [] });
    if (!body.refs?.length) return;
    release.refs = body.refs.map(({ repository, commit, previousCommit = null }) => ({
      repository,
      commit,
      previousCommit,
    }));
    setTimeout(fetchCommits, 0, world, release);
  };
}
