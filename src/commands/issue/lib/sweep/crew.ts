// The engines of one sweep, which share Seer's polls or a model provider's allowance.
import pLimit from "p-limit";
import { delayFromEnv } from "../../../../lib/base/durations.ts";
import { hasCode } from "../../../../lib/base/errors.ts";
import { sleep } from "../../../../lib/base/host.ts";
import type { Engine } from "../../../../lib/fix/engine.ts";
import { hold } from "./hold.ts";
import type { Sweep } from "./sweep.ts";

/** Pauses after a provider's refusals, in polls. Together they outlast a limit that is counted by the minute. */
const PAUSES = [10, 30, 60, 120];
const GO_ON = "The provider cut you off. Go on with what you were last asked.";

export type Crew = ReturnType<typeof createCrew>;

export function createCrew({ context, flags }: Sweep) {
  const slots = pLimit(flags.jobs);
  const interval = delayFromEnv(context.env, "SENTRY_POLL_INTERVAL", 500);

  /** A provider tells its limit only by refusing, so each refusal halves the engines at work. */
  async function* ask(engine: Engine, instruction: string | undefined): ReturnType<Engine["propose"]> {
    for (let refusals = 0; ; refusals += 1) {
      const release = await hold(slots);
      const allowed = slots.concurrency;
      try {
        return yield* engine.propose(refusals > 0 ? GO_ON : instruction);
      } catch (error) {
        const polls = PAUSES[refusals];
        if (flags.engine === "seer" || !hasCode(error, "rate_limited") || !polls) throw error;
        // Those that began together are refused together, which counts once.
        slots.concurrency = Math.min(slots.concurrency, Math.ceil(allowed / 2));
        yield { type: "progress", step: "code_changes", message: "Waiting for the provider's rate limit" };
        await sleep(polls * interval, context.signal);
      } finally {
        await release();
      }
    }
  }

  return { ask, atWork: () => slots.activeCount };
}
