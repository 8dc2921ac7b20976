import type { Context } from "../command/context.ts";
import { CliError } from "../command/errors.ts";

/** Projects of one org, by slug. None means the whole org. */
export type Scope = { org: string; projects: string[] };

export type ProjectRef = { org: string; project: string };

export async function resolveScope(context: Context, target: string | undefined): Promise<Scope> {
  const settings = await context.settings();
  const [org = settings.find((each) => each.org)?.org, projects] = target?.split("/") ?? [];
  if (!org) throw new CliError("target_unknown", "No organization is known.", "Name one, or set SENTRY_ORG.");
  const slugs = target ? projects : settings.find((each) => each.project)?.project;
  return { org, projects: slugs ? slugs.split(",") : [] };
}

export async function resolveOrg(context: Context, target: string | undefined): Promise<string> {
  return (await resolveScope(context, target)).org;
}

export async function resolveProject(context: Context, target: string | undefined): Promise<ProjectRef> {
  const { org, projects } = await resolveScope(context, target);
  const [project] = projects;
  if (project && projects.length === 1) return { org, project };
  throw new CliError("target_unknown", "This needs exactly one project.", `Name it, as in ${org}/<project>.`);
}
