// Putting a fix into the working tree, proving it, and taking it out again when it fails.

import { CliError } from "../base/errors.ts";
import { runCommand } from "../base/run-command.ts";
import type { Context } from "../command/context.ts";
import { applyPlan } from "../patch/apply.ts";
import type { Plan } from "../patch/plan.ts";
import { undoFix } from "../patch/undo.ts";
import { failureFeedback } from "./excerpt.ts";
import type { Job } from "./job.ts";
import type { FixEvent, Verification } from "./result.ts";
import { afterFailedTests, isInteractive } from "./review.ts";
import { findTestCommand } from "./test-command.ts";

/** `feedback` is there when a rejected fix is to be tried again. */
export type Landing = {
  verification: Verification | null;
  accepted: boolean;
  feedback?: string;
  cannotRun?: boolean;
};

/** What a shell exits with for a command that it cannot find or start. */
const CANNOT_RUN: ReadonlyArray<number | null> = [126, 127];

/** Older Sentry servers take 1,000 characters of feedback; a model of one's own can read more. */
const FEEDBACK_LIMITS = { seer: 1000, local: 8000 };
const SECRET_NAME = /TOKEN|SECRET|PASSWORD|API_?KEY|PRIVATE_KEY/i;

/** A test that prints its environment must not send the secrets in it to a model. */
function hideSecrets(output: string, { env, options }: Context): string {
  const secrets = [
    options?.token,
    ...Object.entries(env).map(([name, value]) => SECRET_NAME.test(name) && value),
  ];
  return secrets.reduce<string>(
    (text, secret) => (secret && secret.length >= 8 ? text.replaceAll(secret, "[hidden]") : text),
    output,
  );
}

async function offerTests({ context, flags, checkout }: Job, plan: Plan): Promise<string | undefined> {
  if (!isInteractive(context, flags)) return undefined;
  if (plan.changes.some(({ path }) => path === "package.json")) return undefined;
  const command = findTestCommand(
    checkout.root,
    plan.changes.map(({ path }) => path),
  );
  const wanted =
    command !== undefined && (await context.ui.confirm(`Applied. Run ${command} to check it?`, true));
  context.ui.gap();
  return wanted ? command : undefined;
}

async function* verify(
  job: Job,
  command: string,
  attempts: number,
  canRetry: boolean,
): AsyncGenerator<FixEvent, Landing> {
  const { context, flags, checkout } = job;
  yield { type: "progress", step: "verify", message: `Running ${command}` };
  const show = (text: string) =>
    context.ui.show(text, (lines, { style }) => lines.replace(/^/gm, style.dim("  │ ")));
  const { code, output } = await (job.runTests?.(command, show) ??
    runCommand(context, command, checkout.root, show));
  const passed = code === 0;
  const verification = { command, passed, attempts, output: hideSecrets(output, context) };
  yield { type: "verify", ...verification };
  if (passed) return { verification, accepted: true };

  // No revision can cure a mistyped command.
  if (CANNOT_RUN.includes(code) && flags.verify) return { verification, accepted: false, cannotRun: true };

  const byFlags = canRetry && attempts < flags.attempts ? "retry" : "undo";
  const next = isInteractive(context, flags) ? await afterFailedTests(context) : byFlags;
  const feedback = failureFeedback(command, verification.output, FEEDBACK_LIMITS[flags.engine]);
  return { verification, accepted: next === "keep", feedback: next === "retry" ? feedback : undefined };
}

/** Forced, as the command may have reformatted a patched file. */
async function takeBack({ context, checkout, issue }: Job): Promise<void> {
  const { saved } = await undoFix(context, checkout, { issue: issue.id, force: true });
  for (const { path, copy } of saved)
    context.log.warn(`${path} changed while the command ran; that version is kept as ${copy}`);
}

/** Applies a plan and runs the user's command on it. Once that has begun, only an accepted fix stays. */
export async function* land(job: Job, plan: Plan, attempt: number): AsyncGenerator<FixEvent, Landing> {
  const { context, flags, checkout, org, issue } = job;
  const writes = plan.changes.length > 0;
  if (writes)
    await applyPlan(context, checkout, plan, { org, id: issue.id, shortId: issue.shortId ?? issue.id });

  const command =
    flags.verify ??
    (await offerTests(job, plan).catch((error: CliError) => {
      throw new CliError(
        error.code,
        error.message,
        "The fix stays applied; `sentry issue undo` takes it back.",
      );
    }));
  if (command === undefined) return { verification: null, accepted: true };

  let landing: Landing | undefined;
  try {
    // A fix that was there before is the user's to take back, and another would not fit on top of it.
    landing = yield* verify(job, command, attempt, writes);
    return landing;
  } finally {
    if (writes && !landing?.accepted) await takeBack(job);
  }
}
