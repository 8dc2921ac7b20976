import * as z from "zod/mini";
import { CliError } from "../base/errors.ts";
import { maybeString } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { hasStatus } from "./api-error.ts";
import { Project } from "./projects.ts";
import { apiPath } from "./request.ts";
import { ownTeams } from "./teams.ts";

/** The team that a new project goes to when none is named: the caller's only one, if any. */
export function onlyTeam(org: string, teams: readonly string[]): string | null {
  if (teams.length <= 1) return teams[0] ?? null;
  throw new CliError(
    "target_unknown",
    `You are in several teams of ${org}: ${teams.join(", ")}.`,
    "Choose the one that owns the project with --team.",
  );
}

const Created = z.extend(Project, { team_slug: maybeString });

/** With `team: null` Sentry makes a personal team. It also chooses the slug, so use the one that comes back. */
export async function createProject(
  api: Api,
  org: string,
  { team, ...json }: { name: string; platform?: string; team?: string | null; default_rules?: boolean },
): Promise<{ project: Project; team: string | null }> {
  const owner = team === undefined ? onlyTeam(org, await ownTeams(api, org)) : team;
  const path = owner ? apiPath`/teams/${org}/${owner}/projects/` : apiPath`/organizations/${org}/projects/`;
  try {
    const project = await api.request(path, Created, { method: "POST", json });
    return { project, team: owner ?? project.team_slug ?? null };
  } catch (error) {
    if (!owner && hasStatus(error, 405)) {
      throw new CliError(
        "target_unknown",
        `This server creates a project only in a team, and you are in none of ${org}.`,
        `Name one with --team. \`sentry team list ${org}/\` shows them.`,
      );
    }
    if (!hasStatus(error, 400) || !/platform/i.test(error.detail)) throw error;
    if (/not enabled/i.test(error.detail)) {
      const hint = `Ask an owner of ${org} to have it enabled, or give the platform "other".`;
      throw new CliError("invalid_value", `Sentry refused the ${error.detail.replace(/\.?$/, ".")}`, hint);
    }
    throw new CliError(
      "invalid_value",
      `Sentry knows no platform "${json.platform}".`,
      "Give one such as node, javascript-react, javascript-nextjs, python-django, go, php-laravel or other.",
    );
  }
}
