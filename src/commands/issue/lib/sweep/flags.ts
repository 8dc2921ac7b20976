import { confirmFlags, freshFlag } from "../../../../lib/command/flags.ts";
import { type FlagValues, integer, text, toggle } from "../../../../lib/command/parameters.ts";
import { type FixFlags, fixFlags } from "../../../../lib/fix/flags.ts";
import { searchFlags } from "../search-flags.ts";

const { engine, model, verify, prove, attempts, instruction, timeout, repo } = fixFlags;

export const sweepFlags = {
  ...searchFlags,
  limit: integer({ brief: "Most issues to take", short: "nl", default: "5", min: 1, max: 1000 }),
  engine,
  model,
  verify: { ...verify, brief: "Keep only a fix with which this shell command passes" },
  prove,
  attempts,
  instruction,
  timeout,
  repo,
  base: text({
    brief: "What the branches start from: HEAD, or with --pr the remote's default branch",
    placeholder: "ref",
  }),
  setup: text({
    brief: "Shell command that makes a fresh worktree able to run the tests",
    placeholder: "command",
  }),
  jobs: integer({ brief: "Engines at work at once", short: "j", default: "4", min: 1, max: 50 }),
  pr: toggle({ brief: "Push each branch and open a draft pull request" }),
  retry: toggle({ brief: "Ask again for the issues that an earlier sweep could not fix" }),
  dryRun: toggle({ brief: "List what would be tried, and spend nothing" }),
  yes: { ...confirmFlags.yes, brief: "At a terminal, take all the issues without asking" },
  stream: toggle({ brief: "Print events as JSON lines" }),
  fresh: freshFlag,
};
export type SweepFlags = FlagValues<typeof sweepFlags>;

/** Each issue is an `issue fix --commit`. Never `--pr`, which would let Seer publish what has not been tested. */
export function toFixFlags(flags: SweepFlags): FixFlags {
  const unset = Object.entries(fixFlags).map(([key, flag]) => [key, flag.read([], key)]);
  const { engine, model, verify, prove, attempts, instruction, timeout, repo } = flags;
  const shared = { engine, model, verify, prove, attempts, instruction, timeout, repo };
  return { ...Object.fromEntries(unset), ...shared, commit: true };
}
