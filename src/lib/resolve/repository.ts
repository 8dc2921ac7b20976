// Which of an org's repositories a remote is.

import type { Repo } from "../api/repos.ts";
import type { CliError } from "../base/errors.ts";
import type { Context } from "../command/context.ts";
import { parseRemote, repoNameOf } from "../git/address.ts";
import { comparable, openCheckout } from "../git/checkout.ts";
import { gitRefusal } from "../git/refusal.ts";

/** A repository as the checkout or CI names it. */
export type Source = { name: string; hostname?: string };

export const sourceAt = (address: string): Source => parseRemote(address) ?? { name: repoNameOf(address) };

/** The repository of the first source that has one. It may be listed under a title, so its address counts too. */
export function findRepo(repos: readonly Repo[], sources: readonly Source[]): Repo | undefined {
  const listed = repos.map((repo) => ({ repo, address: parseRemote(repo.url ?? "") }));
  return sources.flatMap(({ name, hostname }) =>
    listed
      .filter(({ repo, address }) =>
        [repo.name, repo.externalSlug, address?.name].some(
          (each) => each && comparable(each) === comparable(name),
        ),
      )
      // A mirror on another host has the same name.
      .sort((a, b) => Number(b.address?.hostname === hostname) - Number(a.address?.hostname === hostname)),
  )[0]?.repo;
}

/** Why git fails in a folder that has a checkout. Undefined if git works, or there is no checkout. */
export async function gitFailure(context: Context): Promise<CliError | undefined> {
  return gitRefusal(context, await openCheckout(context));
}
