import { Issue } from "../../lib/api/issues.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag } from "../../lib/command/flags.ts";
import { issueArg, resolveIssue } from "../../lib/target/issue.ts";

export default buildCommand({
  brief: "Show an issue",
  examples: [
    "sentry issue view SHOP-4K",
    "sentry issue view acme/SHOP-4K --json --fields id,title  # For a script",
  ],
  access: "read",
  args: [issueArg],
  flags: { fresh: freshFlag },
  output: { schema: Issue, human: async () => (await import("../../lib/formatters/issue.ts")).formatIssue },
  async run(context, _flags, reference) {
    const { issue } = await resolveIssue(context, reference);
    return { data: issue };
  },
});
