// What the user wants done with a fix: what the flags say, else what they choose at the prompt.
import type { Context } from "../command/context.ts";
import type { Plan } from "../patch/plan.ts";
import type { Choice } from "../terminal/prompts.ts";
import { asksToApply, type FixFlags } from "./flags.ts";
import type { Job } from "./job.ts";
import type { Obstacle, Proof } from "./result.ts";
import { formatConflicts } from "./view.ts";

export type Decision = { apply?: boolean; pr?: boolean; diff?: boolean; feedback?: string };

export function isInteractive(context: Context, flags: FixFlags): boolean {
  return context.ui.canAsk && !asksToApply(flags) && !flags.pr && !flags.diff;
}

/** Whether a failure can lead back to the prompt. */
export function canChooseAgain({ context, flags }: Job): boolean {
  return isInteractive(context, flags) && !context.signal.aborted;
}

export async function decide({ context, flags, checkout }: Job, plan: Plan): Promise<Decision> {
  if (!isInteractive(context, flags)) return { apply: asksToApply(flags), pr: flags.pr, diff: flags.diff };

  const { ui } = context;
  const fits = plan.conflicts.length === 0;
  const canApply = fits && plan.changes.length > 0;
  const canPublish = flags.engine === "seer" || (checkout.isGit && checkout.repoNames.length > 0);
  if (!fits) ui.show(plan.conflicts, (conflicts, view) => `${formatConflicts(conflicts, view)}\n`);

  const choices: Array<Choice<"apply" | "pr" | "both" | "revise" | "diff" | "skip"> | false> = [
    canApply && {
      value: "apply",
      label: "Apply it to my working tree",
      hint: "sentry issue undo takes it back",
    },
    canPublish && { value: "pr", label: "Open a pull request" },
    canApply && canPublish && { value: "both", label: "Apply it and open a pull request" },
    { value: "revise", label: "Revise it with feedback" },
    !fits && { value: "diff", label: "Print it as a patch" },
    { value: "skip", label: "Skip" },
  ];
  const question = fits && !canApply ? "This fix is already in your working tree. What now?" : "What now?";
  // Enter alone never publishes anything.
  const choice = await ui.select(
    question,
    choices.filter((each) => each !== false),
    canApply ? "apply" : "skip",
  );
  const feedback = choice === "revise" ? await ui.text("What should change?") : undefined;
  // The test prompt follows straight on; anything else is set off from the prompts.
  if (choice !== "apply" && choice !== "both") ui.gap();
  return {
    feedback,
    apply: choice === "apply" || choice === "both",
    pr: choice === "pr" || choice === "both",
    diff: choice === "diff",
  };
}

/** With an `obstacle`, another attempt would be paid for in vain. */
export async function afterFailedTests(
  { ui }: Context,
  { status }: Proof,
  obstacle: Obstacle | undefined,
): Promise<"retry" | "undo" | "keep"> {
  const fails = status === "failed";
  const state = obstacle
    ? "The tests fail without this fix too"
    : fails
      ? "The tests fail with this fix"
      : "Nothing tested broke, but the fix is not proved";
  const retry = {
    value: "retry" as const,
    label: `Undo it and ask for ${fails ? "a better one" : "one with a test that proves it"}`,
    hint: fails ? "sends the failing output" : undefined,
  };
  const choice = await ui.select<"retry" | "undo" | "keep">(`${state}. What now?`, [
    ...(obstacle ? [] : [retry]),
    { value: "undo", label: "Undo it" },
    { value: "keep", label: "Keep it anyway" },
  ]);
  ui.gap();
  return choice;
}
