import type { Engine } from "../../../lib/fix/engine.ts";
import type { Job } from "../../../lib/fix/job.ts";
import { createSeerEngine } from "../../../lib/seer/engine.ts";

/** The engine that `--engine` names. */
export async function createEngine({ context, flags, checkout, org, issue }: Job): Promise<Engine> {
  if (flags.engine === "seer") return createSeerEngine(context, { org, issue }, flags);
  const { createLocalEngine } = await import("../../../lib/local/engine.ts");
  return createLocalEngine(context, { org, issue, checkout, model: flags.model });
}
