import * as z from "zod/mini";
import { number } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { ProgressEvent, Question, QuestionEvent, RootCause } from "../../lib/fix/events.ts";
import { formatRootCauses } from "../../lib/fix/findings-view.ts";
import { checkEngineFlags, fixFlags, seerFlags } from "../../lib/fix/flags.ts";
import { issueArg } from "../../lib/resolve/issue.ts";
import { analyse } from "./lib/analysis.ts";
import { analyseLocally } from "./lib/local-analysis.ts";

export default buildCommand({
  brief: "Have Seer, or your own model, find an issue's root cause",
  description:
    "An existing run is reused; otherwise one is started, which counts against the organization's Seer budget. " +
    "With --engine local your own model reads this checkout instead, and changes nothing.",
  examples: [
    "sentry issue explain SHOP-4K",
    "sentry issue explain SHOP-4K --engine local  # No Seer needed",
    "sentry issue explain @latest --json --fields description",
  ],
  access: "write",
  args: [issueArg],
  flags: {
    ...seerFlags,
    engine: { ...fixFlags.engine, brief: "Who finds the cause" },
    model: fixFlags.model,
  },
  callbacks: { onEvent: z.union([ProgressEvent, QuestionEvent]), onQuestion: Question },
  output: {
    schema: z.array(z.extend(RootCause, { id: number })),
    human: formatRootCauses,
  },
  async run(context, flags, reference) {
    checkEngineFlags(flags);
    const { root_cause, fixCommand, footer } =
      flags.engine === "local"
        ? await analyseLocally(context, flags.model, reference)
        : { ...(await analyse(context, flags, reference, "explain")), footer: undefined };
    return {
      data: root_cause ? [{ ...root_cause, id: 0 }] : [],
      footer,
      hint: `Have it fixed with \`${fixCommand}\`.`,
    };
  },
});
