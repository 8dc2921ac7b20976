import * as z from "zod/mini";
import { number, string } from "../command/schema.ts";
import type { StateFile } from "./store.ts";

/** Flat, and with what matters first, so that a file that was cut short can still be salvaged. */
export const Account = z.object({
  url: string.check(z.refine((url) => URL.canParse(url))),
  token: string,
  refreshToken: z.optional(string),
  clientId: z.optional(string),
  /** The fingerprint of its first token. It outlasts a refresh. */
  id: string,
  issuedAt: z.optional(number),
  expiresAt: z.optional(number),
  name: z.optional(string),
  email: z.optional(string),
});
export type Account = z.output<typeof Account>;

/** One account for each host, the latest login first. */
export const accountsFile: StateFile<{ accounts: Account[] }> = {
  name: "credentials.json",
  version: 1,
  schema: z.object({ accounts: z.array(Account) }),
  empty: { accounts: [] },
};
