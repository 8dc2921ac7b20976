import * as z from "zod/mini";
import { findOrganization, Organization, unknownOrganization } from "../../lib/api/organizations.ts";
import { Project } from "../../lib/api/projects.ts";
import { Team } from "../../lib/api/teams.ts";
import { maybe, string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag, webFlag } from "../../lib/command/flags.ts";
import { optionalArg } from "../../lib/command/parameters.ts";
import { resolveOrg } from "../../lib/resolve/scope.ts";
import { openInBrowser } from "../../lib/terminal/browser.ts";
import { formatOrganization } from "./lib/view.ts";

export default buildCommand({
  brief: "Show an organization",
  examples: ["sentry org view", "sentry org view acme --web"],
  access: "read",
  args: [optionalArg("org", "A slug, an id or a URL; detected if left out")],
  flags: { web: webFlag, fresh: freshFlag },
  output: {
    schema: z.extend(Organization, {
      url: string,
      teams: maybe(z.array(Team)),
      projects: maybe(z.array(Project)),
    }),
    human: formatOrganization,
  },
  async run(context, { web }, name) {
    const { api } = context;
    // The slash says that a bare word is an org, which saves looking for a project of that name.
    const slug = await resolveOrg(context, name?.trim().replace(/^[\w-]+$/, "$&/"));
    const org = await findOrganization(api, slug, {
      detailed: context.json && context.wants("teams", "projects"),
    });
    if (!org) throw await unknownOrganization(api, slug);
    const url = await api.issuesPage(org.slug, "/issues/");
    const hint = web
      ? await openInBrowser(context, url)
      : `See its projects with \`sentry project list ${org.slug}/\`.`;
    return { data: { ...org, url }, hint };
  },
});
