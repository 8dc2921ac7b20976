import * as z from "zod/mini";
import { hasCode } from "../base/errors.ts";
import { listOf, maybe, maybeString, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { unlessStatus } from "./api-error.ts";

export const User = z.looseObject({
  id: string,
  name: maybeString,
  email: maybeString,
  username: maybeString,
});
export type User = z.output<typeof User>;

const Index = z.looseObject({ auth: maybe(z.looseObject({ scopes: listOf(string) })), user: maybe(User) });

/** An organization token has no user, and only the API's index tells scopes. */
export type Identity = { user: User | null; scopes: string[] | null };

/** Whose token this is. A token that the server does not accept is an error. */
export async function identify(api: Api, org?: string): Promise<Identity> {
  // The index needs no scope, but answers 200 to a request that it took for anonymous too.
  const index = await api.find("/", Index, { org });
  if (index?.auth) return { user: index.user ?? null, scopes: index.auth.scopes };

  // Some servers refuse OAuth tokens at the first of these, and others ignore any token at the second.
  const user = await api.request("/users/me/", User, { org }).catch((refusal: unknown) => {
    if (!hasCode(refusal, "token_rejected")) throw refusal;
    return api.request("/auth/", User, { org }).catch(() => Promise.reject(refusal));
  });
  return { user, scopes: null };
}

/** Fails unless a Sentry answers at the site's address. No token is sent, for which Bugsink asks even here. */
export async function reachSentry(api: Api): Promise<void> {
  await unlessStatus(api.request("/", z.looseObject({ version: string }), { anonymous: true }), 401);
}
