import { Issue } from "../../lib/api/issues.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag } from "../../lib/command/flags.ts";
import { issueArg } from "../../lib/target/issue.ts";

export default buildCommand({
  brief: "Reopen a resolved or archived issue",
  examples: ["sentry issue unresolve SHOP-4K"],
  access: "write",
  args: [issueArg],
  flags: { fresh: freshFlag },
  output: {
    schema: Issue,
    human: async () => (await import("../../lib/formatters/issue-triage.ts")).formatStatusChange,
  },
  async run(context, _flags, reference) {
    const { changeIssue } = await import("../../lib/issue/requests.ts");
    return { data: (await changeIssue(context, reference, () => ({ status: "unresolved" }))).result };
  },
});
