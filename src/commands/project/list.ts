import * as z from "zod/mini";
import { listProjects, Project, requireProject } from "../../lib/api/projects.ts";
import { page, string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { listFlags, targetArg } from "../../lib/command/flags.ts";
import { text } from "../../lib/command/parameters.ts";
import { listInOrgs } from "../../lib/resolve/listing.ts";
import { formatProjects } from "./lib/view.ts";

export default buildCommand({
  brief: "List projects",
  description: "Where no organization is named, configured or detected, it lists those of all yours.",
  examples: [
    "sentry project list",
    "sentry project list acme/ --platform python",
    "sentry project list 'acme/web-*' --json --fields slug,id",
  ],
  access: "read",
  args: [targetArg],
  flags: {
    ...listFlags,
    platform: text({ brief: "Only this platform and its frameworks", short: "p", placeholder: "name" }),
  },
  output: {
    schema: page(z.extend(Project, { orgSlug: string })),
    human: formatProjects,
  },
  async run(context, flags, target) {
    const { api } = context;
    const platform = flags.platform?.trim().toLowerCase();
    const data = await listInOrgs<Project>(context, target, flags, {
      ofOrg: (org, range) => listProjects(api, org, range),
      ofProject: async (org, project) => [await requireProject(api, org, project)],
      names: ({ slug }) => [slug],
      keep: platform ? (project) => `-${project.platform}-`.includes(`-${platform}-`) : undefined,
    });
    return { data };
  },
});
