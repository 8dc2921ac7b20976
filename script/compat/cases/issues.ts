import { settle } from "../../../test/sandbox/seer/run.ts";
import { seer } from "../../../test/sandbox/seer/state.ts";
import type { Case, Stage } from "../case.ts";

/** With a finished plan at hand, neither CLI has to start a run. */
async function finishPlan({ ask, sandbox }: Stage) {
  await ask("issue plan acme/SHOP-4K");
  settle(seer(sandbox.world).runs[0]);
}

export default [
  { command: "issue list", args: "acme/shop" },
  { command: "issue view", args: "acme/SHOP-4K" },
  { command: "issue events", args: "acme/SHOP-4K" },
  { command: "issue tags", args: "acme/SHOP-4K environment" },
  { command: "issue explain", args: "acme/SHOP-4K", prepare: finishPlan },
  { command: "issue explain", args: "acme/SHOP-4K acme/SHOP-3Z" },
  { command: "issue plan", args: "acme/SHOP-4K", prepare: finishPlan },
  {
    command: "event view",
    args: async ({ ask }) => `acme/shop ${(await ask("issue view acme/SHOP-4K")).event.eventID}`,
  },
] satisfies Case[];
