import { listWorkflows, Workflow } from "../../../lib/api/alerts.ts";
import { searchProjects } from "../../../lib/api/search.ts";
import { page } from "../../../lib/base/schema.ts";
import { buildCommand } from "../../../lib/command/command.ts";
import { targetArg } from "../../../lib/command/flags.ts";
import { resolveScope } from "../../../lib/resolve/scope.ts";
import { openInBrowser } from "../../../lib/terminal/browser.ts";
import { alertListFlags, alertUrl } from "../lib/resolve.ts";
import { formatIssueRules } from "../lib/view.ts";

export default buildCommand({
  brief: "List the alerts on issues",
  examples: ["sentry alert issues list", "sentry alert issues list acme/shop -q spike"],
  access: "read",
  args: [targetArg],
  flags: alertListFlags,
  output: { schema: page(Workflow), human: formatIssueRules },
  async run(context, { query: name, limit, cursor, web }, target) {
    const { api } = context;
    const scope = await resolveScope(context, target);
    const { org } = scope;
    const data = await searchProjects(api, scope, (project) =>
      listWorkflows(api, org, { project, name, limit, cursor }),
    );
    if (web)
      return { data, raw: "", hint: await openInBrowser(context, await alertUrl(context, "issues", org)) };
    const [first] = data.data;
    return { data, hint: first && `See one with \`sentry alert issues view ${org}/${first.id}\`.` };
  },
});
