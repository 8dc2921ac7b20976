import * as z from "zod/mini";
import { listMonitors, Monitor } from "../../lib/api/monitors.ts";
import { page, string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { listFlags, targetArg } from "../../lib/command/flags.ts";
import { listInOrgs } from "../../lib/resolve/listing.ts";
import { formatMonitors } from "./lib/view.ts";

export default buildCommand({
  brief: "List cron monitors, and how their last runs went",
  examples: ["sentry monitor list", "sentry monitor list acme/shop", "sentry monitor list 'acme/nightly-*'"],
  access: "read",
  args: [targetArg],
  flags: listFlags,
  output: { schema: page(z.extend(Monitor, { orgSlug: string })), human: formatMonitors },
  async run(context, flags, target) {
    const { api } = context;
    const data = await listInOrgs<Monitor>(context, target, flags, {
      ofOrg: (org, range) => listMonitors(api, org, [], range),
      ofProject: async (org, project) =>
        (await listMonitors(api, org, [project], { limit: Number.POSITIVE_INFINITY })).data,
      names: ({ slug, name }) => [slug, name ?? slug],
    });
    return { data };
  },
});
