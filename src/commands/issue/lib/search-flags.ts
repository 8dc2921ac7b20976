import { ISSUE_SORTS } from "../../../lib/api/issues.ts";
import { environmentFlag, periodFlag, queryFlag } from "../../../lib/command/flags.ts";
import { choice } from "../../../lib/command/parameters.ts";
import { withoutOperators } from "./query.ts";

export const searchFlags = {
  query: queryFlag,
  sort: choice(ISSUE_SORTS, { brief: "Sort by", short: "s", placeholder: "order" }),
  period: periodFlag("90d"),
  environment: environmentFlag,
};

/** What `--query` says, or else a pasted URL, in the form that Sentry takes. */
export function queryOf(given: string | undefined, target = ""): string | undefined {
  const asked =
    given ?? (URL.canParse(target) ? new URL(target).searchParams.get("query") : null) ?? undefined;
  return asked && withoutOperators(asked);
}
