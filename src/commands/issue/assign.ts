import { Issue } from "../../lib/api/issues.ts";
import { invalidValue } from "../../lib/base/errors.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag } from "../../lib/command/flags.ts";
import { arg } from "../../lib/command/parameters.ts";
import { issueArg } from "../../lib/resolve/issue.ts";
import { assignIssue } from "./lib/assignee.ts";
import { formatAssignment } from "./lib/triage-view.ts";

const ASSIGNEES = "me, a member's email address, '#team' (in quotes) or none";

export default buildCommand({
  brief: "Assign an issue to a person or a team",
  examples: [
    "sentry issue assign SHOP-4K me",
    "sentry issue assign SHOP-4K teammate@example.com",
    "sentry issue assign SHOP-4K '#checkout'",
    "sentry issue assign SHOP-4K none",
  ],
  access: "write",
  args: [issueArg, arg("assignee", ASSIGNEES)],
  flags: { fresh: freshFlag },
  output: {
    schema: Issue,
    human: formatAssignment,
  },
  async run(context, _flags, reference, written) {
    const assignee = written.trim();
    // To Sentry an empty name means nobody, but here it is more likely an unset variable.
    if (!assignee) throw invalidValue("<assignee>", written, ASSIGNEES);
    return { data: await assignIssue(context, reference, assignee) };
  },
});
