import { freshFlag } from "../command/flags.ts";
import { type FlagValues, toggle } from "../command/parameters.ts";
import { tabFlags } from "../command/tabs.ts";
import { spansFlag } from "../trace/spans-flag.ts";

/** What `issue view` and `event view` take. */
export const viewFlags = {
  full: toggle({
    brief: "Show every frame, thread, breadcrumb, header and context",
    withheldFrom: ["library", "mcp"],
  }),
  spans: spansFlag,
  ...tabFlags,
  fresh: freshFlag,
};
export type ViewFlags = FlagValues<typeof viewFlags>;
