import { listRevisions, Revision } from "../../lib/api/dashboards.ts";
import { explainRefusal } from "../../lib/api/search.ts";
import { page } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { listFlags } from "../../lib/command/flags.ts";
import { dashboardArg, orgArg } from "./lib/declarations.ts";
import { resolveDashboard } from "./lib/resolve.ts";
import { formatRevisions } from "./lib/view.ts";

export default buildCommand({
  brief: "List the earlier versions of a dashboard",
  examples: ["sentry dashboard revisions Checkout", "sentry dashboard revisions acme/ 8101"],
  access: "read",
  args: [orgArg, dashboardArg],
  flags: listFlags,
  output: { schema: page(Revision), human: formatRevisions },
  async run(context, flags, target, reference) {
    const { api } = context;
    const { org, dashboard } = await resolveDashboard(context, target, reference);
    const data = await explainRefusal(api, listRevisions(api, org, dashboard.id, flags));
    const restore = `Go back to one with \`sentry dashboard restore ${org}/ ${dashboard.id} --revision <id>\`.`;
    return { data, hint: data.data.length > 0 ? restore : undefined };
  },
});
