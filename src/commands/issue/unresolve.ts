import { Issue } from "../../lib/api/issues.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag } from "../../lib/command/flags.ts";
import { issueArg } from "../../lib/resolve/issue.ts";
import { changeIssue } from "../../lib/resolve/issue-requests.ts";
import { formatStatusChange } from "./lib/triage-view.ts";

export default buildCommand({
  brief: "Reopen a resolved or archived issue",
  examples: ["sentry issue unresolve SHOP-4K"],
  access: "write",
  args: [issueArg],
  flags: { fresh: freshFlag },
  output: {
    schema: Issue,
    human: formatStatusChange,
  },
  async run(context, _flags, reference) {
    return { data: (await changeIssue(context, reference, () => ({ status: "unresolved" }))).result };
  },
});
