import { issues } from "../../../test/sandbox/issues.ts";
import type { Case, Stage } from "../case.ts";

const state = ({ sandbox }: Stage) =>
  issues(sandbox.world).map(({ id, status, substatus, statusDetails, assignedTo, mergedInto }) => ({
    id,
    status,
    substatus,
    statusDetails,
    assignedTo,
    mergedInto,
  }));

export default [
  { command: "issue resolve", args: "acme/SHOP-4K", state },
  { command: "issue resolve", args: "acme/SHOP-4K --in @next", state },
  {
    command: "issue unresolve",
    args: "acme/SHOP-4K",
    prepare: ({ ask }) => ask("issue resolve acme/SHOP-4K"),
    state,
  },
  { command: "issue archive", args: "acme/SHOP-4K --until 20x/1h", state },
] satisfies Case[];
