import * as z from "zod/mini";
import { number, string } from "../base/schema.ts";
import type { StateFile } from "./store.ts";

const optionalText = z.optional(string);
const optionalTime = z.optional(number);

/** Flat, and with what matters first, so that a file that was cut short can still be salvaged. */
export const Account = z.object({
  url: string.check(z.refine((url) => URL.canParse(url))),
  token: string,
  refreshToken: optionalText,
  clientId: optionalText,
  /** The fingerprint of its first token. It outlasts a refresh. */
  id: string,
  issuedAt: optionalTime,
  expiresAt: optionalTime,
  name: optionalText,
  email: optionalText,
  userId: optionalText,
  username: optionalText,
  /** When `auth switch` last chose it. */
  switchedAt: optionalTime,
});
export type Account = z.output<typeof Account>;

/** The latest login or switch comes first, so the first account of a host is the one in use there. */
export const accountsFile: StateFile<{ accounts: Account[] }> = {
  name: "credentials.json",
  version: 2,
  // Version 1 held one account for each host. Its releases must not write this file, as a login would evict the others.
  migrations: { 1: ({ accounts }) => ({ accounts }) },
  schema: z.object({ accounts: z.array(Account) }),
  secret: true,
  empty: { accounts: [] },
};

/** An id alone does not tell, as two hosts may accept one token. */
export function isSameAccount(one: Account, other: Account): boolean {
  return one.url === other.url && one.id === other.id;
}
