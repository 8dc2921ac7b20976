import { homedir } from "node:os";
import { resolve } from "node:path";
import { METHODS, type SentrySDK } from "./generated/sdk.ts";
import { createClient } from "./lib/sdk/client.ts";
import { SentryError } from "./lib/sdk/error.ts";
import type { Runner } from "./lib/sdk/runner.ts";
import type { SentryOptions } from "./lib/sdk/types.ts";

export type * from "./generated/sdk.ts";
export type { SentryOptions };
export { SentryError };

/** A client with a method for each command. It prints nothing, asks nothing and leaves the process as it is. */
export function createSentrySDK(options: SentryOptions = {}): SentrySDK {
  const setting = {
    options: { ...options },
    cwd: resolve(options.cwd ?? "."),
    env: process.env,
    platform: process.platform,
    home: homedir,
    ErrorClass: SentryError,
  };
  async function loadRunner(): Promise<Runner> {
    const [{ app }, { createRunner }] = await Promise.all([
      import("./app.ts"),
      import("./lib/sdk/runner.ts"),
    ]);
    return createRunner({ ...setting, app });
  }
  let runner: Promise<Runner> | undefined;
  return createClient(METHODS, () => (runner ??= loadRunner())) as SentrySDK;
}

export default createSentrySDK;
