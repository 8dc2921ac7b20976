import * as z from "zod/mini";
import { listRepos, Repo } from "../../lib/api/repos.ts";
import { page, string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { listFlags, targetArg } from "../../lib/command/flags.ts";
import { listInOrgs } from "../../lib/resolve/listing.ts";
import { formatRepos } from "./lib/view.ts";

export default buildCommand({
  brief: "List the repositories connected to an organization",
  description:
    "Repositories belong to the organization, so naming a project lists all of its organization's.",
  examples: ["sentry repo list", "sentry repo list 'acme/web-*' --json --fields name,url"],
  access: "read",
  args: [targetArg],
  flags: listFlags,
  output: {
    schema: page(z.extend(Repo, { orgSlug: string })),
    human: formatRepos,
  },
  async run(context, flags, target) {
    const data = await listInOrgs<Repo>(context, target, flags, {
      ofOrg: (org, range) => listRepos(context.api, org, range),
      names: ({ name }) => [name, name.replace(/.*\/\s*/, "")],
    });
    return { data };
  },
});
