import type { AssistantMessage } from "@mariozechner/pi-ai";
import type { AgentSession } from "@mariozechner/pi-coding-agent";
import type { CliError } from "../base/errors.ts";
import type { Failure } from "./provider-error.ts";

export const FIRST_RETRY_DELAY = 2000;
/** With the delay doubling from two seconds, about two minutes in all. */
const MOST_RETRIES = 6;
/** A provider that has never been reached is more likely misnamed or not running than busy. */
const MOST_BEFORE_CONTACT = 2;

type History = { failuresInARow: number; hasAnswered: boolean; firstDelay: number };

/** The milliseconds to wait before asking again, or undefined if that would not help. */
export function delayAfter({ kind, wait = 0 }: Failure, history: History): number | undefined {
  const { failuresInARow, hasAnswered, firstDelay } = history;
  const most = kind === "unreachable" && !hasAnswered ? MOST_BEFORE_CONTACT : MOST_RETRIES;
  if ((kind !== "busy" && kind !== "unreachable") || failuresInARow > most) return undefined;
  // Several agents that were turned away together should not all come back together.
  return Math.max(wait, firstDelay * 2 ** (failuresInARow - 1)) * (1 + Math.random() / 10);
}

/** Has Pi retry a failed reply after `delay`, or not at all. It would go by words in the message, and ignore `Retry-After`. */
export function arrangeRetry(
  session: AgentSession,
  reply: AssistantMessage,
  delay: number | undefined,
): void {
  const baseDelayMs = (delay ?? 0) / 2 ** session.retryAttempt;
  session.settingsManager.applyOverrides({
    retry: { enabled: delay !== undefined, maxRetries: Number.POSITIVE_INFINITY, baseDelayMs },
  });
  if (delay !== undefined) reply.errorMessage = "connection error";
}

export function describeRetry({ error, delay }: { error: CliError; delay: number }): string {
  return `Trying again in ${Math.max(1, Math.round(delay / 1000))} s. ${error.message}`;
}
