import { getIssueTag, IssueTag, listIssueTags } from "../../lib/api/issue-tags.ts";
import { CliError } from "../../lib/base/errors.ts";
import { oneOrMany } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { environmentFlag, freshFlag } from "../../lib/command/flags.ts";
import { optionalArg } from "../../lib/command/parameters.ts";
import { issueArg } from "../../lib/resolve/issue.ts";
import { askIssue, withIssue } from "../../lib/resolve/issue-requests.ts";
import { formatIssueTags } from "./lib/details/tags-view.ts";

export default buildCommand({
  brief: "Show the commonest values of an issue's tags",
  examples: ["sentry issue tags SHOP-4K  # Every tag", "sentry issue tags SHOP-4K browser -e production"],
  access: "read",
  args: [issueArg, optionalArg("key", "One tag, such as browser or release; all if left out")],
  flags: {
    environment: environmentFlag,
    fresh: freshFlag,
  },
  output: {
    schema: oneOrMany(IssueTag),
    human: formatIssueTags,
  },
  async run(context, { environment }, reference, key) {
    const { api } = context;
    const where = environment.length > 0 ? ` in ${environment.join(" or ")}` : "";
    if (key === undefined) {
      const { name, result } = await askIssue(context, reference, ({ org, id }) =>
        listIssueTags(api, org, id, environment),
      );
      if (where && result.length === 0)
        return { data: result, raw: `No tagged event of ${name} is${where}.\n` };
      const hint = result[0] && `More values of one tag: \`sentry issue tags ${name} ${result[0].key}\``;
      return { data: result, hint };
    }
    const { org, id, result } = await withIssue(context, reference, (each) =>
      getIssueTag(api, each.org, each.id, key, environment),
    );
    if (result) return { data: result };
    throw new CliError(
      "not_found",
      `No event of ${id}${where} has the tag "${key}".`,
      `Run \`sentry issue tags ${org}/${id}\` to see its tags.`,
    );
  },
});
