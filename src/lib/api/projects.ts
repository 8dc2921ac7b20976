import * as z from "zod/mini";
import { orgPageUrl } from "../account/site.ts";
import { CliError } from "../base/errors.ts";
import { didYouMean } from "../base/near-names.ts";
import { maybe, maybeBoolean, maybeString, type Page, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { hasStatus } from "./api-error.ts";
import { unlessForbidden } from "./forbidden.ts";
import { inOrg, Organization, rememberRegions } from "./organizations.ts";
import { listPage, type PageRange } from "./paging.ts";
import { apiPath } from "./request.ts";

/** Most commands load this and never use it, so getters put off building its inner schemas. */
export const Project = z.looseObject({
  id: string,
  slug: string,
  name: maybeString,
  platform: maybeString,
  status: maybeString,
  dateCreated: maybeString,
  firstEvent: maybeString,
  isMember: maybeBoolean,
  isBookmarked: maybeBoolean,
  get teams() {
    return maybe(z.array(z.looseObject({ id: string, slug: string, name: maybeString })));
  },
  get latestRelease() {
    return maybe(z.looseObject({ version: string }));
  },
  // A listing leaves it out.
  get organization() {
    return maybe(Organization);
  },
});
export type Project = z.output<typeof Project>;

/** Both names may be ids. The old slug of a renamed project gives the project under its new one. */
export async function findProject(api: Api, org: string, project: string): Promise<Project | undefined> {
  const found = await api.find(apiPath`/projects/${org}/${project}/`, Project);
  if (found?.organization) await rememberRegions(api, [found.organization]);
  return found;
}

export async function requireProject(api: Api, org: string, project: string): Promise<Project> {
  const found = await findProject(api, org, project);
  if (!found) throw await unknownProject(api, org, project);
  return found;
}

export async function listProjects(
  api: Api,
  org: string,
  range: PageRange = { limit: Number.POSITIVE_INFINITY },
): Promise<Page<Project>> {
  const page = await listPage(api, apiPath`/organizations/${org}/projects/`, Project, range);
  await (await api.lookups()).remember(
    "name",
    Object.fromEntries(page.data.map(({ slug }) => [`${org}/${slug}`, ""])),
  );
  return page;
}

async function unknownProject(api: Api, org: string, project: string): Promise<CliError> {
  const known = await inOrg(api, org, unlessForbidden(listProjects(api, org, { limit: 500 })));
  const slugs = known?.data.map(({ slug }) => slug) ?? [];
  return new CliError(
    "target_unknown",
    `There is no project "${project}" in ${org}.`,
    didYouMean(project, slugs, `${org}/`) ?? `Run \`sentry project list ${org}/\` to see what there is.`,
  );
}

export async function deleteProject(api: Api, org: string, project: string): Promise<void> {
  await api.request(apiPath`/projects/${org}/${project}/`, z.unknown(), { method: "DELETE" });
}

/**
 * Runs a request with the values for its `project` parameter. Slugs go as they are, and are looked up only
 * once refused: an older server wants ids (400), and any server answers 403 to a slug that it does not know.
 */
export async function withProjectFilter<T>(
  api: Api,
  { org, projects }: { org: string; projects: readonly string[] },
  run: (project: string[]) => Promise<T>,
): Promise<T> {
  // Without the parameter, older servers search only the projects of the caller's teams.
  if (projects.length === 0) return inOrg(api, org, run(["-1"]));
  const lookups = await api.lookups();
  const sent = projects.map((slug) => lookups.get("project", `${org}/${slug}`) ?? slug);
  try {
    return await inOrg(api, org, run(sent));
  } catch (error) {
    const wantsIds = hasStatus(error, 400) && /project param/i.test(error.detail);
    if (!wantsIds && !hasStatus(error, 403)) throw error;
    const found = await unlessForbidden(Promise.all(projects.map((slug) => requireProject(api, org, slug))));
    const wasRight = ({ id, slug }: Project) => sent.includes(id) || sent.includes(slug);
    if (!found || (!wantsIds && found.every(wasRight))) throw error;

    const ids: Record<string, string> = {};
    for (const [index, { id, slug }] of found.entries()) {
      const named = projects[index];
      if (named === slug) ids[`${org}/${slug}`] = id;
      else if (named !== id) api.warn(`The project ${org}/${named} is now called ${org}/${slug}.`);
    }
    await lookups.remember("project", ids);
    return run(found.map(({ id }) => id));
  }
}

export async function projectUrl(api: Api, org: string, { slug }: Project): Promise<string> {
  const { url } = await api.site();
  if (await api.isGlitchTip()) return url + apiPath`/${org}/settings/projects/${slug}`;
  return orgPageUrl(url, org, apiPath`/projects/${slug}/`);
}

/** The slug that Sentry derives from a new project's name. */
export function slugOf(name: string): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\w\s-]/g, "")
    .replace(/[\s-]+/g, "-")
    .replace(/^[-_]+|[-_]+$/g, "")
    .slice(0, 50);
}

/** For rows that name their project by id. The id stands in for a project that the token cannot see. */
export async function projectSlugs(api: Api, org: string): Promise<(id: string | number) => string> {
  const projects = await inOrg(api, org, unlessForbidden(listProjects(api, org)));
  const slugs = new Map(projects?.data.map(({ id, slug }) => [id, slug]));
  return (id) => slugs.get(String(id)) ?? String(id);
}
