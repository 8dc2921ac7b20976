import * as z from "zod/mini";
import { hasStatus } from "../../lib/api/api-error.ts";
import { findDsn } from "../../lib/api/keys.ts";
import { createProject, onlyTeam } from "../../lib/api/new-project.ts";
import { inOrg } from "../../lib/api/organizations.ts";
import { findProject, Project, projectUrl, slugOf } from "../../lib/api/projects.ts";
import { listTeams, ownTeams } from "../../lib/api/teams.ts";
import { CliError, hasCode, invalidValue, messageOf, toCliError } from "../../lib/base/errors.ts";
import { boolean, maybeString, oneOrMany, string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import type { Context } from "../../lib/command/context.ts";
import { dryRunFlag } from "../../lib/command/flags.ts";
import { text, toggle, variadicArg } from "../../lib/command/parameters.ts";
import { resolveOrg } from "../../lib/resolve/scope.ts";
import { forgetProject } from "../../lib/resolve/search.ts";
import { formatCreatedProjects } from "./lib/view.ts";

const Created = z.object({
  // A dry run has no id to give.
  project: z.extend(Project, { id: maybeString }),
  orgSlug: string,
  teamSlug: z.nullable(string),
  dsn: z.nullable(string),
  url: z.nullable(string),
  dryRun: boolean,
});
type Created = z.output<typeof Created>;

type Wanted = { org: string; name: string; slug: string; platform: string };

function parseWanted(word: string): Omit<Wanted, "org"> & { org: string | undefined } {
  const [, org, name = "", platform] =
    /^(?:([\w-]+)\/)?([^/]*[^/\s])\s*:\s*([\w.-]+)$/.exec(word.trim()) ?? [];
  if (!platform)
    throw invalidValue("A project", word, "a name and a platform, as in shop:node or acme/shop:node");
  return { org, name, slug: slugOf(name), platform: platform.toLowerCase().replaceAll(".", "-") };
}

/** Refuses a name that exists. Sentry would silently create a second project under another slug. */
async function refuseDuplicate({ api }: Context, wanted: Wanted, all: readonly Wanted[]): Promise<void> {
  const { org, slug } = wanted;
  if (!slug) return;
  if (all.some((each) => each !== wanted && each.org === org && each.slug === slug))
    throw new CliError("invalid_value", `${org}/${slug} is named twice.`, "Name each project once.");
  if ((await findProject(api, org, slug))?.slug !== slug) return;
  throw new CliError(
    "invalid_value",
    `The project ${org}/${slug} exists already.`,
    `Choose another name, or see its DSN with \`sentry project view ${org}/${slug}\`.`,
  );
}

async function chooseTeam(
  { api, ui }: Context,
  org: string,
  named: string | undefined,
): Promise<string | null> {
  if (named) {
    const teams = (await inOrg(api, org, listTeams(api, org))).data;
    const team = teams.find(({ id, slug }) => [id, slug].includes(named.replace(/^#/, "")));
    if (team) return team.slug;
    throw new CliError(
      "not_found",
      `There is no team "${named}" in ${org}.`,
      `Run \`sentry team list ${org}/\`.`,
    );
  }
  const teams = await inOrg(api, org, ownTeams(api, org));
  if (teams.length < 2 || !ui.canAsk) return onlyTeam(org, teams);
  return ui.select(
    `Which team of ${org} owns the project?`,
    teams.map((slug) => ({ value: slug, label: slug })),
  );
}

async function create(
  context: Context,
  { org, name, platform }: Wanted,
  team: string | null,
  flags: { team: string | undefined; noDefaultRules: boolean },
): Promise<Created> {
  const { api } = context;
  const settings = { name, platform, ...(flags.noDefaultRules && { default_rules: false }) };
  const made = await createProject(api, org, { ...settings, team }).catch((error: unknown) => {
    if (flags.team || !team || !hasStatus(error, 403)) throw error;
    // A plain member may not add to a team, but may make a project with a team of their own.
    return createProject(api, org, { ...settings, team: null }).catch((second: unknown) => {
      // These errors only mean that the server has no personal teams, so the first error is the one to report.
      throw hasStatus(second, 401, 404) || hasCode(second, "target_unknown") ? error : second;
    });
  });
  const { project } = made;
  await forgetProject(context, { org, project: project.slug });
  const dsn = await findDsn(api, org, project.slug).catch((error: unknown) =>
    api.warn(`${org}/${project.slug} was created, but its DSN could not be read: ${messageOf(error)}`),
  );
  const url = await projectUrl(api, org, project);
  return { project, orgSlug: org, teamSlug: made.team, dsn: dsn ?? null, url, dryRun: false };
}

function dryRunResult({ org, ...project }: Wanted, team: string | null): Created {
  return {
    project: { id: null, ...project },
    orgSlug: org,
    teamSlug: team,
    dsn: null,
    url: null,
    dryRun: true,
  };
}

export default buildCommand({
  brief: "Create projects, and show their DSNs",
  description:
    "Without --team a project goes to your only team. If you are in none, Sentry makes one for you.",
  examples: [
    "sentry project create api:python-fastapi",
    "sentry project create acme/web:javascript acme/jobs:node --team checkout",
  ],
  access: "write",
  onlyAdds: true,
  args: [variadicArg("name:platform", "A name, with org/ before it if need be, and a platform")],
  flags: {
    team: text({ brief: "The team that owns them", short: "t", placeholder: "slug" }),
    noDefaultRules: toggle({ brief: "Do not let Sentry add its default alert" }),
    defaultRules: toggle({ brief: "Let Sentry add its default alert, as it does anyway", hidden: true }),
    dryRun: dryRunFlag,
  },
  output: {
    schema: oneOrMany(Created),
    human: formatCreatedProjects,
  },
  async run(context, flags, words) {
    const wanted: Wanted[] = [];
    for (const each of words.map(parseWanted))
      wanted.push({ ...each, org: each.org ?? (await resolveOrg(context, undefined)) });
    // Whatever can be checked is checked before the first project is made.
    await Promise.all(wanted.map((each) => refuseDuplicate(context, each, wanted)));
    const teams = new Map<string, string | null>();
    for (const org of new Set(wanted.map((each) => each.org)))
      teams.set(org, await chooseTeam(context, org, flags.team));

    const created: Created[] = [];
    for (const each of wanted) {
      const team = teams.get(each.org) ?? null;
      try {
        created.push(flags.dryRun ? dryRunResult(each, team) : await create(context, each, team, flags));
      } catch (error) {
        if (created.length === 0) throw error;
        return { data: created, failure: toCliError(error) };
      }
    }
    return {
      data: (words.length === 1 && created[0]) || created,
      hint: flags.dryRun ? undefined : "Pass the DSN to Sentry's SDK, or let `sentry setup` do it.",
    };
  },
});
