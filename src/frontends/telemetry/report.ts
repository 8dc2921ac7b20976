import { type Host, isEnabled } from "../../lib/base/host.ts";

/** Starts timing a command. The function that it returns reports how the command ended, if the user has opted in. */
export function startReport(host: Host, path: readonly string[]): (error: unknown) => Promise<void> {
  const { SENTRY_CLI_TELEMETRY_DSN: dsn, DO_NOT_TRACK, SENTRY_CLI_NO_TELEMETRY } = host.env;
  if (!dsn || isEnabled(DO_NOT_TRACK) || isEnabled(SENTRY_CLI_NO_TELEMETRY)) return async () => {};
  const started = host.now();
  return async (error) => {
    const run = { command: path.join(" "), started, ended: host.now(), error };
    // A report that cannot be sent is no reason for the command to fail.
    await import("./send.ts").then(({ sendReport }) => sendReport(host, dsn, run)).catch(() => {});
  };
}

/** Runs a command and reports on it. Its `failure` is one that came after its data. */
export async function withReport<T extends { failure?: unknown }>(
  host: Host,
  path: readonly string[],
  work: () => Promise<T>,
): Promise<T> {
  const report = startReport(host, path);
  try {
    const outcome = await work();
    await report(outcome.failure);
    return outcome;
  } catch (error) {
    await report(error);
    throw error;
  }
}
