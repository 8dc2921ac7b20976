import { homedir } from "node:os";
import { resolve } from "node:path";
import { createClient } from "./frontends/library/client.ts";
import { SentryError } from "./frontends/library/error.ts";
import type { Runner } from "./frontends/library/runner.ts";
import type { SentryOptions } from "./frontends/library/types.ts";
import { METHODS, type SentrySDK } from "./generated/sdk.ts";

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
      import("./frontends/library/runner.ts"),
    ]);
    return createRunner({ ...setting, app });
  }
  let runner: Promise<Runner> | undefined;
  return createClient(METHODS, () => (runner ??= loadRunner())) as SentrySDK;
}

export default createSentrySDK;
