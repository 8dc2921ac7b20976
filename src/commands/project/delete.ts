import * as z from "zod/mini";
import { deleteProject, requireProject } from "../../lib/api/projects.ts";
import { CliError, invalidValue } from "../../lib/base/errors.ts";
import { boolean, string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { confirmDestructive } from "../../lib/command/confirm.ts";
import { confirmFlags } from "../../lib/command/flags.ts";
import { arg } from "../../lib/command/parameters.ts";
import { forgetProject } from "../../lib/resolve/search.ts";
import { formatDeletedProject } from "./lib/view.ts";

export default buildCommand({
  brief: "Delete a project and all its data",
  description: "The project is never detected or searched for: name it in full.",
  examples: ["sentry project delete acme/old-shop", "sentry project delete acme/old-shop --dry-run"],
  access: "destructive",
  args: [arg("org/project", "The project to delete")],
  flags: confirmFlags,
  output: {
    schema: z.object({ deleted: boolean, dryRun: boolean, org: string, project: string }),
    human: formatDeletedProject,
  },
  async run(context, flags, target) {
    const [, org, name] = /^([\w-]+)\/([\w-]+)$/.exec(target.trim()) ?? [];
    if (!org || !name)
      throw invalidValue("The project", target, "one project with its organization, as in acme/shop");
    const { id, slug: project } = await requireProject(context.api, org, name);
    if (name !== project && name !== id) {
      throw new CliError(
        "target_unknown",
        `The project ${org}/${name} is now called ${org}/${project}, so nothing was deleted.`,
        "If that is the one to delete, give its present name.",
      );
    }
    if (!flags.dryRun) {
      await confirmDestructive(
        context,
        flags,
        `Delete ${org}/${project} with all its issues and events, for good?`,
      );
      await deleteProject(context.api, org, project);
      await forgetProject(context, { org, project });
    }
    return { data: { deleted: !flags.dryRun, dryRun: flags.dryRun, org, project } };
  },
});
