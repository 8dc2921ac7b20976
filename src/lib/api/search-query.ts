import { CliError } from "../command/errors.ts";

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

/** Our filter and the user's search together. AND binds tighter than OR, so a bare OR would escape the filter. */
export function narrowQuery(filter: string | undefined, typed: string | undefined): string | undefined {
  const query = typed?.trim();
  if (!filter || !query) return filter || query;
  const unquoted = query.replace(QUOTED, "");
  if (!/\bor\b/i.test(unquoted)) return `${filter} ${query}`;
  if (isBalanced(unquoted)) return `${filter} (${query})`;
  throw new CliError(
    "invalid_value",
    `The parentheses do not match in the query: ${query}`,
    "Close each one, or put it in double quotes to search for it.",
  );
}
