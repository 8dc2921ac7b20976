import { branchFor } from "../../../../lib/fix/commit-message.ts";
import type { Engine } from "../../../../lib/fix/engine.ts";
import type { Job } from "../../../../lib/fix/job.ts";
import { createEngine } from "../engines.ts";
import type { FoundIssue } from "../search.ts";
import type { Crew } from "./crew.ts";
import type { Release } from "./hold.ts";
import { askedOf } from "./notes.ts";
import type { State } from "./result.ts";
import { nameOf } from "./rows.ts";
import { keptProposal } from "./survey.ts";
import type { Sweep } from "./sweep.ts";
import { standingIn, type Workshop } from "./workshop.ts";

export type Work = Sweep & { workshop: Workshop; crew: Crew };

/**
 * An engine that has the bench from the moment it proposes a fix until it is asked for another. That is all the
 * time in which the pipeline touches its checkout. It begins with any fix that an earlier sweep has paid for.
 */
export function takingTurns(work: Work, issue: FoundIssue, job: Job) {
  const { flags, workshop, crew, notes, inputs } = work;
  const isLocal = flags.engine === "local";
  const enter = (state: State) => work.emit({ type: "state", issue: nameOf(issue), state });
  let kept = keptProposal(work, issue);
  /** What led to the kept fix, which a new conversation has yet to hear. */
  let unheard: string | undefined;
  let real: Engine | undefined;
  let release: Release | undefined;

  async function* pay(instruction: string | undefined): ReturnType<Engine["propose"]> {
    const context = standingIn(job.context, work.checkout, workshop.pristine);
    const said = real || !unheard ? instruction : `${unheard}\n\n${instruction}`;
    real ??= await createEngine({ ...job, context, checkout: workshop.pristine }, crew.atWork);
    const proposal = yield* crew.ask(real, said);
    // Seer keeps a fix itself, but would take an instruction that comes again for a new one.
    const isAtRisk = proposal.patches.length > 0 && (isLocal || flags.instruction !== undefined);
    notes.write(branchFor(issue), {
      inputs,
      asked: askedOf(flags),
      proposal: isAtRisk ? { ...proposal, usage: undefined } : undefined,
    });
    return proposal;
  }

  const engine: Engine = {
    async *propose(instruction) {
      await release?.();
      enter("fixing");
      if (kept && isLocal) unheard = instruction;
      const proposal = kept ?? (yield* pay(instruction));
      kept = undefined;
      if (proposal.patches.length === 0) return proposal;
      enter("waiting");
      release = await workshop.takeTurn();
      enter("checking");
      return proposal;
    },
    dispose: async () => real?.dispose(),
  };
  return { engine, leave: () => release?.(), spent: () => real?.usage?.() ?? null };
}
