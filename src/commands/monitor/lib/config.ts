// The settings with which a check-in creates or updates its monitor. Sentry drops bad ones after its 200, unseen.
import { CronExpressionParser } from "cron-parser";
import { CliError, invalidValue, messageOf } from "../../../lib/base/errors.ts";
import { type FlagValues, flagName, integer, text } from "../../../lib/command/parameters.ts";

export const configFlags = {
  schedule: text({
    brief: "Create or update the monitor with this crontab",
    short: "s",
    placeholder: "crontab",
  }),
  timezone: text({ brief: "The schedule's zone, such as Europe/Vienna", placeholder: "zone" }),
  checkInMargin: integer({ brief: "Minutes by which a run may start late", min: 0, max: 1_000_000 }),
  maxRuntime: integer({ brief: "Minutes after which Sentry counts a run as failed", min: 0, max: 1_000_000 }),
  failureIssueThreshold: integer({ brief: "Failures in a row that open an issue", min: 0, max: 1_000_000 }),
  recoveryThreshold: integer({ brief: "Successes in a row that resolve it", min: 0, max: 1_000_000 }),
};
type Flags = FlagValues<typeof configFlags>;

const NUMBERS = ["checkInMargin", "maxRuntime", "failureIssueThreshold", "recoveryThreshold"] as const;
const NICKNAME = /^@(yearly|annually|monthly|weekly|daily|hourly)$/;
const LONGEST_RUNTIME = 10_080;

function checkedSchedule(input: string): string {
  const fields = input.trim().split(/\s+/);
  const schedule = fields.join(" ");
  if (NICKNAME.test(schedule)) return schedule;
  const expected = "five crontab fields in quotes, as in '0 3 * * *', or a name such as @daily";
  // The parser would also take seconds, and fill in fields that are missing.
  if (fields.length !== 5) throw invalidValue("--schedule", input, expected);
  try {
    CronExpressionParser.parse(schedule);
    return schedule;
  } catch (error) {
    throw invalidValue("--schedule", input, `${expected} (${messageOf(error)})`);
  }
}

function checkedZone(timeZone: string): string {
  try {
    const known = new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
    // Sentry minds the case, and takes no offset.
    if (/^[a-z]/i.test(timeZone)) return known.toLowerCase() === timeZone.toLowerCase() ? known : timeZone;
  } catch {}
  throw invalidValue("--timezone", timeZone, "a zone's name, such as Europe/Vienna or UTC");
}

export function monitorConfig(flags: Flags): object | undefined {
  if (flags.schedule === undefined) {
    const stray = (["timezone", ...NUMBERS] as const).find((key) => flags[key] !== undefined);
    if (stray) throw new CliError("usage", `${flagName(stray)} needs a schedule.`, "Add --schedule.");
    return undefined;
  }
  const zero = NUMBERS.find((key) => flags[key] === 0);
  if (zero) throw invalidValue(flagName(zero), "0", "at least 1");
  if ((flags.maxRuntime ?? 0) > LONGEST_RUNTIME)
    throw invalidValue("--max-runtime", String(flags.maxRuntime), `at most ${LONGEST_RUNTIME} minutes`);
  return {
    schedule: { type: "crontab", value: checkedSchedule(flags.schedule) },
    timezone: flags.timezone === undefined ? undefined : checkedZone(flags.timezone),
    checkin_margin: flags.checkInMargin,
    max_runtime: flags.maxRuntime,
    failure_issue_threshold: flags.failureIssueThreshold,
    recovery_threshold: flags.recoveryThreshold,
  };
}
