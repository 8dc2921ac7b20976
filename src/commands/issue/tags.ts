import { getIssueTag, IssueTag, listIssueTags } from "../../lib/api/issues.ts";
import { CliError } from "../../lib/base/errors.ts";
import { oneOrMany } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag } from "../../lib/command/flags.ts";
import { optionalArg } from "../../lib/command/parameters.ts";
import { issueArg } from "../../lib/resolve/issue.ts";
import { askIssue, withIssue } from "../../lib/resolve/issue-requests.ts";
import { formatIssueTags } from "./lib/tags-view.ts";

export default buildCommand({
  brief: "Show the commonest values of an issue's tags",
  examples: ["sentry issue tags SHOP-4K  # Every tag", "sentry issue tags SHOP-4K browser"],
  access: "read",
  args: [issueArg, optionalArg("key", "One tag, such as browser or release; all if left out")],
  flags: { fresh: freshFlag },
  output: {
    schema: oneOrMany(IssueTag),
    human: formatIssueTags,
  },
  async run(context, _flags, reference, key) {
    const { api } = context;
    if (key === undefined) {
      const { name, result } = await askIssue(context, reference, ({ org, id }) =>
        listIssueTags(api, org, id),
      );
      const hint = result[0] && `More values of one tag: \`sentry issue tags ${name} ${result[0].key}\``;
      return { data: result, hint };
    }
    const { org, id, result } = await withIssue(context, reference, (each) =>
      getIssueTag(api, each.org, each.id, key),
    );
    if (result) return { data: result };
    throw new CliError(
      "not_found",
      `No event of ${id} has the tag "${key}".`,
      `Run \`sentry issue tags ${org}/${id}\` to see its tags.`,
    );
  },
});
