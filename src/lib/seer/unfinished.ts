import * as z from "zod/mini";
import type { Run } from "../api/seer.ts";
import type { Context } from "../command/context.ts";
import { string } from "../command/schema.ts";
import { readState, type StateFile, updateState } from "../state/store.ts";

/**
 * The instructions that Seer is still working on, by run. A run does not show what it was told, so without
 * this, repeating a command that timed out would have its instruction carried out, and paid for, again.
 */
const instructionsFile: StateFile<{ runs: Record<string, string> }> = {
  name: "instructions.json",
  version: 1,
  schema: z.object({ runs: z.record(string, string) }),
  empty: { runs: {} },
  disposable: true,
};

const REMEMBERED_RUNS = 20;
const keyOf = (run: Run) => run.sentry_run_id ?? `run ${run.run_id}`;

export function instructionInProgress(context: Context, run: Run): string | undefined {
  return readState(context, instructionsFile).runs[keyOf(run)];
}

export async function setInstructionInProgress(
  context: Context,
  run: Run,
  instruction: string | undefined,
): Promise<void> {
  if (instructionInProgress(context, run) === instruction) return;
  await updateState(context, instructionsFile, ({ runs }) => {
    const others = Object.entries(runs).filter(([key]) => key !== keyOf(run));
    const own = instruction === undefined ? [] : [[keyOf(run), instruction]];
    return { runs: Object.fromEntries([...others, ...own].slice(-REMEMBERED_RUNS)) };
  });
}
