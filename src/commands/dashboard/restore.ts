import { listRevisions, restoreRevision } from "../../lib/api/dashboards.ts";
import { explainRefusal } from "../../lib/api/search.ts";
import { CliError, invalidValue } from "../../lib/base/errors.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { parsed } from "../../lib/command/parameters.ts";
import { withDashboard } from "./lib/change.ts";
import { dashboardArg, orgArg, Restored } from "./lib/declarations.ts";
import { resolveDashboard } from "./lib/resolve.ts";
import { formatRestored } from "./lib/view.ts";

function parseRevision(input: string, name: string): string {
  if (/^\d+$/.test(input.trim())) return input.trim();
  throw invalidValue(name, input, "an id that `sentry dashboard revisions` shows");
}

export default buildCommand({
  brief: "Put an earlier version of a dashboard back",
  description: "It replaces the title, the filters and every widget.",
  examples: ["sentry dashboard restore Checkout --revision 901"],
  access: "destructive",
  args: [orgArg, dashboardArg],
  flags: {
    revision: parsed(parseRevision, {
      brief: "Its id, as `dashboard revisions` shows it",
      short: "r",
      placeholder: "id",
      required: true,
    }),
  },
  output: { schema: Restored, human: formatRestored },
  async run(context, { revision }, target, reference) {
    const { api } = context;
    const { org, url, dashboard: before } = await resolveDashboard(context, target, reference);
    const { id } = before;
    const dashboard = await withDashboard(context, before, () => restoreRevision(api, org, id, revision));
    if (dashboard) return { data: { dashboard, orgSlug: org, revisionId: revision, url } };
    // A server that keeps no revisions answers 404 too.
    await explainRefusal(api, listRevisions(api, org, id, { limit: 1 }));
    throw new CliError(
      "not_found",
      `The dashboard ${id} has no revision ${revision}.`,
      `Run \`sentry dashboard revisions ${org}/ ${id}\` to see those it has.`,
    );
  },
});
