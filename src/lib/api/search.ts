import { CliError } from "../base/errors.ts";
import type { Api } from "./api.ts";
import { hasStatus } from "./api-error.ts";
import { withProjectFilter } from "./projects.ts";

/** A quote opens a string only where a value begins; in the middle of a word it is a character like any other. */
const QUOTED = /(?<=^|[\s(:[,])"(?:\\.|[^"\\])*"/gs;

function isBalanced(text: string): boolean {
  let depth = 0;
  for (const character of text) {
    depth += Number(character === "(") - Number(character === ")");
    if (depth < 0) return false;
  }
  return depth === 0;
}

/** A search that can stand beside another. AND binds tighter than OR, so a bare OR would escape its neighbour. */
export function enclose(typed: string | undefined): string | undefined {
  const query = typed?.trim();
  if (!query) return undefined;
  const unquoted = query.replace(QUOTED, "");
  if (!/\bor\b/i.test(unquoted)) return query;
  if (isBalanced(unquoted)) return `(${query})`;
  throw new CliError(
    "invalid_value",
    `The parentheses do not match in the query: ${query}`,
    "Close each one, or put it in double quotes to search for it.",
  );
}

/** What all of the searches match, such as our filter and the user's own. */
export function narrowQuery(...searches: ReadonlyArray<string | null | undefined>): string | undefined {
  const given = searches.flatMap((search) => search?.trim() || []);
  return given.length > 1 ? given.map(enclose).join(" ") : given[0];
}

/** Awaits a search in an org that is known to exist, and says what to do about a refusal. */
export async function explainRefusal<T>(api: Api, search: Promise<T>): Promise<T> {
  try {
    return await search;
  } catch (error) {
    if (!hasStatus(error, 400, 404)) throw error;
    const { url } = await api.site();
    if (error.status === 404 || lacksDataset(error)) {
      throw new CliError(
        error.code,
        error.message,
        `The Sentry at ${url} may be too old to keep this kind of data.`,
      );
    }
    throw new CliError(
      "invalid_value",
      `${url} refused the search: ${error.detail}`,
      "Check the query, the fields and the period. Put a value with spaces or brackets in double quotes.",
    );
  }
}

/** Runs a search with the values for its `project` parameter. */
export function searchProjects<T>(
  api: Api,
  scope: Parameters<typeof withProjectFilter>[1],
  search: (projects: string[]) => Promise<T>,
): Promise<T> {
  return explainRefusal(api, withProjectFilter(api, scope, search));
}

/** Whether the server is too old to have the dataset that it was asked for. */
export function lacksDataset(error: unknown): boolean {
  return hasStatus(error, 400) && /^(invalid |unknown )?dataset\b/i.test(error.detail);
}
