// Which failures are no single issue's.
import { ApiError } from "../../../../lib/api/api-error.ts";
import { CliError, hasCode } from "../../../../lib/base/errors.ts";

const OF_ALL = [
  ...["not_logged_in", "token_expired", "wrong_host", "configuration", "rate_limited", "interrupted"],
  ...["seer_unavailable", "seer_no_budget", "seer_no_credits", "seer_needs_setup", "ai_disabled"],
];
/** How many issues in a row must meet the very same trouble for it to count as an outage. */
const OUTAGE = 3;

export function concernsAll(error: unknown): boolean {
  // Sentry also refuses a sound token the run of a teammate, which is said in our own words.
  if (hasCode(error, "token_rejected")) return error instanceof ApiError;
  return error instanceof CliError && OF_ALL.includes(error.code);
}

/** Hears how each issue ends, and knows when no more should be begun. */
export function createHalt() {
  let cause: CliError | undefined;
  let streak: string[] = [];
  return {
    cause: () => cause,
    hear(error: CliError | undefined): void {
      const trouble = error && ["network", "api_error"].includes(error.code) ? error.message : undefined;
      streak = trouble ? [...streak.filter((earlier) => earlier === trouble), trouble] : [];
      if (concernsAll(error) || streak.length >= OUTAGE) cause ??= error;
    },
  };
}
