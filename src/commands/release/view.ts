import { listReleaseCommits, requireRelease } from "../../lib/api/releases.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag } from "../../lib/command/flags.ts";
import { toggle } from "../../lib/command/parameters.ts";
import { ViewedRelease } from "./lib/results.ts";
import { resolveRelease, versionArg } from "./lib/target.ts";
import { formatRelease } from "./lib/view.ts";

export default buildCommand({
  brief: "Show a release and its health",
  examples: ["sentry release view shop@2.4.0", "sentry release view acme/shop@2.4.0 --commits"],
  access: "read",
  args: [versionArg],
  flags: { commits: toggle({ brief: "List its commits too" }), fresh: freshFlag },
  output: { schema: ViewedRelease, human: formatRelease },
  async run(context, flags, version) {
    const target = await resolveRelease(context, version);
    const [release, commits] = await Promise.all([
      requireRelease(context.api, target, { withHealth: context.wants("projects", "adoptionStages") }),
      flags.commits ? listReleaseCommits(context.api, target) : undefined,
    ]);
    return { data: { ...release, ...(commits && { commits }) } };
  },
});
