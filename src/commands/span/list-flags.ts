import { SPAN_ORDERS } from "../../lib/api/spans.ts";
import { listFlags, periodFlag, queryFlag } from "../../lib/command/flags.ts";
import { choice } from "../../lib/command/parameters.ts";

/** `trace list` takes these too, as it lists the spans that are transactions. */
export const spanListFlags = {
  query: queryFlag,
  period: periodFlag("7d"),
  sort: choice(SPAN_ORDERS, { brief: "Newest or slowest first", short: "s", default: "date" }),
  ...listFlags,
};
