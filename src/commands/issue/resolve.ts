import * as z from "zod/mini";
import { hasStatus } from "../../lib/api/api-error.ts";
import { Issue } from "../../lib/api/issues.ts";
import { CliError } from "../../lib/base/errors.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag } from "../../lib/command/flags.ts";
import { parsed } from "../../lib/command/parameters.ts";
import { issueArg } from "../../lib/resolve/issue.ts";
import { changeIssue } from "../../lib/resolve/issue-requests.ts";
import { parseResolution, Resolution, resolutionFor } from "./lib/resolution.ts";
import { formatStatusChange } from "./lib/triage-view.ts";

export default buildCommand({
  brief: "Mark an issue as resolved",
  description: "With --in, events from releases without the fix do not reopen the issue.",
  examples: [
    "sentry issue resolve SHOP-4K",
    "sentry issue resolve SHOP-4K --in @next  # In the next release",
    "sentry issue resolve SHOP-4K --in @commit  # In this checkout's HEAD",
  ],
  access: "write",
  args: [issueArg],
  flags: {
    in: parsed(parseResolution, {
      brief: "Where the fix is: a release's version, @next, @commit or @commit:<repo>@<sha>",
      short: "i",
      placeholder: "where",
    }),
    fresh: freshFlag,
  },
  output: {
    schema: z.extend(Issue, { resolved_in: z.nullable(Resolution) }),
    human: formatStatusChange,
  },
  async run(context, flags, reference) {
    let statusDetails: Resolution | undefined;
    const { result } = await changeIssue(context, reference, async (org) => {
      statusDetails = flags.in && (await resolutionFor(context, org, flags.in));
      return { status: "resolved", statusDetails };
    }).catch((error: unknown) => {
      if (!flags.in || !hasStatus(error, 400)) throw error;
      throw new CliError(
        "invalid_value",
        `Sentry refused --in: ${error.detail}`,
        "It needs a release or a commit that Sentry knows of. Name a commit as @commit:<repo>@<sha>. Without --in the issue is resolved at once.",
      );
    });
    return { data: { ...result, resolved_in: statusDetails ?? null } };
  },
});
