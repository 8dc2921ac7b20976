import { hasStatus } from "../../lib/api/api-error.ts";
import { Issue } from "../../lib/api/issues.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { CliError } from "../../lib/command/errors.ts";
import { freshFlag } from "../../lib/command/flags.ts";
import { arg, invalidValue } from "../../lib/command/parameters.ts";
import { changeIssue } from "../../lib/issue/requests.ts";
import { issueArg } from "../../lib/target/issue.ts";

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
    human: async () => (await import("../../lib/formatters/issue-triage.ts")).formatAssignment,
  },
  async run(context, _flags, reference, written) {
    const assignee = written.trim();
    // To Sentry an empty name means nobody, but here it is more likely an unset variable.
    if (!assignee) throw invalidValue("<assignee>", written, ASSIGNEES);
    const { actorOf } = await import("../../lib/issue/assignee.ts");
    const change = async (org: string) => ({ assignedTo: await actorOf(context.api, org, assignee) });
    try {
      return { data: (await changeIssue(context, reference, change)).result };
    } catch (error) {
      if (!hasStatus(error, 400)) throw error;
      throw new CliError(
        "invalid_value",
        `Sentry will not assign the issue to "${assignee}": ${error.detail}`,
        `Give ${ASSIGNEES}. The assignee needs access to the issue's project.`,
      );
    }
  },
});
