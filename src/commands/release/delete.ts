import * as z from "zod/mini";
import { deleteRelease, requireRelease } from "../../lib/api/releases.ts";
import { hasCode } from "../../lib/base/errors.ts";
import { boolean, string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { confirmDestructive } from "../../lib/command/confirm.ts";
import { confirmFlags } from "../../lib/command/flags.ts";
import { toggle } from "../../lib/command/parameters.ts";
import { formatDone } from "../../lib/terminal/messages.ts";
import { resolveRelease, versionArg } from "./lib/target.ts";

export default buildCommand({
  brief: "Delete a release",
  description: "Sentry refuses while issues refer to the release or it has health data. Archive it then.",
  examples: ["sentry release delete acme/2.4.0", "sentry release delete 2.4.0 --yes"],
  access: "destructive",
  args: [versionArg],
  flags: {
    ...confirmFlags,
    ignoreMissing: toggle({ brief: "Succeed if there is no such release", hidden: true }),
  },
  output: {
    schema: z.object({ deleted: boolean, dryRun: boolean, org: string, version: string }),
    human({ deleted, dryRun, org, version }, view) {
      if (deleted) return formatDone(`Deleted release ${version} of ${org}.`, view);
      return dryRun ? `Would delete release ${version} of ${org}.` : `${org} has no release ${version}.`;
    },
  },
  async run(context, flags, argument) {
    const { org, version } = await resolveRelease(context, argument);
    const release = await requireRelease(context.api, { org, version }).catch((error: unknown) => {
      if (!flags.ignoreMissing || !hasCode(error, "not_found")) throw error;
    });
    if (!release) return { data: { deleted: false, dryRun: false, org, version } };
    if (!flags.dryRun) {
      const projects = release.projects.map(({ slug }) => slug).join(", ");
      await confirmDestructive(
        context,
        flags,
        `Delete release ${version} of ${org} (${projects}), for good?`,
      );
      await deleteRelease(context.api, { org, version });
    }
    return { data: { deleted: !flags.dryRun, dryRun: flags.dryRun, org, version } };
  },
});
