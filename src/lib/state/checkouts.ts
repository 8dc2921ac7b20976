// What `sentry cli defaults` stores for one checkout. It is kept here, and in no repository, as it can grant things.

import * as z from "zod/mini";
import { string } from "../base/schema.ts";
import type { StateFile } from "./store.ts";

export const CheckoutDefaults = z.partial(
  z.object({
    engine: string,
    model: string,
    test: string,
    check: string,
    setup: string,
    allow: z.array(string),
  }),
);
export type CheckoutDefaults = z.output<typeof CheckoutDefaults>;

/** By the checkout's real path. */
export const checkoutsFile: StateFile<{ checkouts: Record<string, CheckoutDefaults> }> = {
  name: "checkouts.json",
  version: 1,
  schema: z.object({ checkouts: z.record(string, CheckoutDefaults) }),
  empty: { checkouts: {} },
};
