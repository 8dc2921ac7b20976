// Sentry's data scrubber, as far as it goes by names. It is on in a new project.
import { slice } from "../world.ts";

export const scrubber = slice(() => ({ enabled: true }));

const SENSITIVE = /password|passwd|secret|api_?key|auth|credentials|mysql_pwd|private_?key|token/i;

const isPair = (value) => Array.isArray(value) && value.length === 2 && typeof value[0] === "string";

/** A served event, or a part of one, with `[Filtered]` for each value whose name is sensitive. */
export function scrubbed(value) {
  if (typeof value !== "object" || value === null) return value;
  const scrub = ([name, inner]) => [
    name,
    SENSITIVE.test(name) && inner !== null && typeof inner !== "boolean" ? "[Filtered]" : scrubbed(inner),
  ];
  if (!Array.isArray(value)) return Object.fromEntries(Object.entries(value).map(scrub));
  return value.map((each) => (isPair(each) ? scrub(each) : scrubbed(each)));
}
