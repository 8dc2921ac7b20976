/** Why a call failed. None of its text holds an escape code. */
export class SentryError extends Error {
  override readonly name = "SentryError";
  /** The `error.code` of the JSON output, such as `not_found`. */
  readonly code: string;
  /** The code with which the command line would have exited. */
  readonly exitCode: number;
  /** What to do next. */
  readonly hint: string | undefined;
  /** What the command line would have printed: warnings, then this error. */
  readonly stderr: string;

  constructor(
    message: string,
    details: { code: string; exitCode: number; hint?: string; stderr: string; cause?: unknown },
  ) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.code = details.code;
    this.exitCode = details.exitCode;
    this.hint = details.hint;
    this.stderr = details.stderr;
  }
}
