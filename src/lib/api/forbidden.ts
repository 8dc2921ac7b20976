import { hasStatus, unlessStatus } from "./api-error.ts";

/** For a search that goes on elsewhere when one place is closed to the token. */
export function unlessForbidden<T>(request: Promise<T>): Promise<T | undefined> {
  return unlessStatus(request, 403);
}

/** What each org answers. One that refuses the token (SSO, a seat limit) is passed over, unless all do. */
export async function inEachOrg<T>(
  orgs: readonly string[],
  find: (org: string) => Promise<T | undefined>,
): Promise<Array<{ org: string; found: T }>> {
  const refusals: unknown[] = [];
  const answers = await Promise.all(
    orgs.map(async (org) => {
      try {
        const found = await find(org);
        return found === undefined ? [] : [{ org, found }];
      } catch (error) {
        if (!hasStatus(error, 401, 403) || error.isFromGateway) throw error;
        refusals.push(error);
        return [];
      }
    }),
  );
  if (refusals.length > 0 && refusals.length === orgs.length) throw refusals[0];
  return answers.flat();
}

/** The same for what only one org can have, where requests are too scarce to ask all at once. */
export async function inFirstOrg<T>(
  orgs: readonly string[],
  find: (org: string) => Promise<T | undefined>,
): Promise<{ org: string; found: T } | undefined> {
  let previous: Promise<unknown> = Promise.resolve();
  const [hit] = await inEachOrg(orgs, (org) => {
    const earlier = previous;
    const answer = earlier.then((found) => (found === undefined ? find(org) : undefined));
    previous = earlier.then((found) => found ?? answer.catch(() => undefined));
    return answer;
  });
  return hit;
}
