import * as z from "zod/mini";
import { number } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { ProgressEvent, Question, QuestionEvent, RootCause } from "../../lib/fix/events.ts";
import { formatRootCauses } from "../../lib/fix/findings-view.ts";
import { seerFlags } from "../../lib/fix/flags.ts";
import { issueArg } from "../../lib/resolve/issue.ts";
import { analyse } from "./lib/analysis.ts";

export default buildCommand({
  brief: "Have Seer find an issue's root cause",
  description:
    "An existing run is reused; otherwise one is started, which counts against the organization's Seer budget.",
  examples: ["sentry issue explain SHOP-4K", "sentry issue explain @latest --json --fields description"],
  access: "write",
  args: [issueArg],
  flags: seerFlags,
  callbacks: { onEvent: z.union([ProgressEvent, QuestionEvent]), onQuestion: Question },
  output: {
    schema: z.array(z.extend(RootCause, { id: number })),
    human: formatRootCauses,
  },
  async run(context, flags, reference) {
    const { root_cause, fixCommand } = await analyse(context, flags, reference, "explain");
    return {
      data: root_cause ? [{ ...root_cause, id: 0 }] : [],
      hint: `Have it fixed with \`${fixCommand}\`.`,
    };
  },
});
