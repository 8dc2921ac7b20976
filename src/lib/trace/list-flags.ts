import { SPAN_ORDERS } from "../api/spans.ts";
import { listFlags, periodFlag, queryFlag } from "../command/flags.ts";
import { choice } from "../command/parameters.ts";

/** `trace list` takes these too, as it lists the spans that are transactions. */
export const spanListFlags = {
  query: queryFlag,
  period: periodFlag("7d"),
  sort: choice(SPAN_ORDERS, { brief: "Newest or slowest first", short: "s", default: "date" }),
  ...listFlags,
};
