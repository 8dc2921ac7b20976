import { detectorsOf, findWorkflow, listWorkflows } from "../../../lib/api/alerts.ts";
import { unlessForbidden } from "../../../lib/api/forbidden.ts";
import { projectSlugs } from "../../../lib/api/project-slugs.ts";
import { searchProjects } from "../../../lib/api/search.ts";
import { listTeams } from "../../../lib/api/teams.ts";
import { buildCommand } from "../../../lib/command/command.ts";
import { freshFlag, webFlag } from "../../../lib/command/flags.ts";
import { arg } from "../../../lib/command/parameters.ts";
import { resolveScope } from "../../../lib/resolve/scope.ts";
import { scopeName } from "../../../lib/resolve/search.ts";
import { ownerArg } from "../../../lib/resolve/trace.ts";
import { openInBrowser } from "../../../lib/terminal/browser.ts";
import { alertUrl, pickRule, splitRule } from "../lib/resolve.ts";
import { IssueRule } from "../lib/rules.ts";
import { formatIssueRule } from "../lib/view.ts";

export default buildCommand({
  brief: "Show when an issue alert fires, and whom it notifies",
  examples: ["sentry alert issues view 702", "sentry alert issues view 'acme/shop/Error spike'"],
  access: "read",
  args: [ownerArg, arg("rule", "Its id, name or URL, or org/project/name")],
  flags: { web: webFlag, fresh: freshFlag },
  output: { schema: IssueRule, human: formatIssueRule },
  async run(context, { web }, owner, reference) {
    const { api } = context;
    const { target, name } = splitRule("issues", owner, reference);
    const scope = await resolveScope(context, target);
    const { org } = scope;
    const workflow = await pickRule(name, {
      kind: "issues",
      where: scopeName(scope),
      byId: (id) => findWorkflow(api, org, id),
      all: () =>
        searchProjects(api, scope, (project) =>
          listWorkflows(api, org, { project, limit: Number.POSITIVE_INFINITY }),
        ),
    });
    const namesTeam = workflow.owner?.startsWith("team:") && context.wants("ownerName");
    const [detectors, slugOf, teams] = await Promise.all([
      detectorsOf(api, org, workflow),
      projectSlugs(api, org),
      namesTeam ? unlessForbidden(listTeams(api, org)) : undefined,
    ]);
    const ownerName = teams?.data.find(({ id }) => workflow.owner === `team:${id}`)?.slug ?? null;
    const projects = [...new Set(detectors.flatMap(({ projectId }) => (projectId ? slugOf(projectId) : [])))];
    const project = projects.find((slug) => scope.projects.includes(slug)) ?? projects[0] ?? null;
    const url = await alertUrl(context, "issues", org, workflow.id);
    const data = { ...workflow, org, project, projects, ownerName, url };
    return web ? { data, raw: "", hint: await openInBrowser(context, url) } : { data };
  },
});
