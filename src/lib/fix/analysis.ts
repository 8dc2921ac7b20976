import type { Run } from "../api/seer.ts";
import type { Context } from "../command/context.ts";
import { CliError } from "../command/errors.ts";
import { formatQuestion } from "../formatters/seer.ts";
import { artifactsOf } from "../seer/run.ts";
import type { Artifacts } from "../seer/shapes.ts";
import { resolveIssue } from "../target/issue.ts";
import { watchEvents } from "./display.ts";
import type { SeerFlags } from "./flags.ts";
import { commandFor, needsInput, withResumeHint } from "./next-steps.ts";
import { openSeer } from "./seer-engine.ts";

/** Carries an issue's run as far as its root cause or its plan, and never asks for code. */
export async function analyse(
  context: Context,
  flags: SeerFlags,
  reference: string,
  verb: "explain" | "plan",
): Promise<Artifacts & { run: Run; fixCommand: string }> {
  const target = await resolveIssue(context, reference);
  const again = commandFor(verb, reference, target);
  const { session, close } = await openSeer(context, target, flags);
  try {
    const goal = verb === "explain" ? "root_cause" : "solution";
    const { run, reason, question } = await watchEvents(context, session.reach(goal), { findings: false });
    if (question) {
      context.ui.show(question, formatQuestion);
      throw needsInput(question, again);
    }
    if (reason) {
      const missing = verb === "explain" ? "found no root cause" : "made no plan";
      throw new CliError("no_fix", `Seer ${missing}. ${reason}`, `Start afresh with \`${again} --force\`.`);
    }
    return { ...artifactsOf(run), run, fixCommand: commandFor("fix", reference, target) };
  } catch (error) {
    throw withResumeHint(error, again);
  } finally {
    close();
  }
}
