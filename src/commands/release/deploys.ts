import * as z from "zod/mini";
import { Deploy, listDeploys } from "../../lib/api/releases.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { resolveRelease, versionArg } from "./lib/target.ts";
import { formatDeploys } from "./lib/view.ts";

export default buildCommand({
  brief: "List the deploys of a release",
  description: "Sentry gives only the latest deploy for each project and environment.",
  examples: ["sentry release deploys shop@2.4.0"],
  access: "read",
  args: [versionArg],
  output: { schema: z.array(Deploy), human: formatDeploys },
  async run(context, _flags, version) {
    return { data: await listDeploys(context.api, await resolveRelease(context, version)) };
  },
});
