import { CliError } from "../command/errors.ts";

const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
/** A parenthesis, or a term with its quotes, lists and calls such as `total(cart)` kept whole. */
const TOKEN = new RegExp(
  String.raw`[()]|(?:${QUOTED}|\[[^[\]]*\]|[^\s()]|(?<!\bOR|\bAND)\([^\s()]*\))+`,
  "g",
);
const FILTER = /^(!?[\w.-]+(?:\[[^\]]*\])?):(.+)$/s;
const STATUSES = new Map([
  ["unresolved", "unresolved"],
  ["resolved", "resolved"],
  ["ignored", "ignored"],
  ["archived", "ignored"],
]);

const isOperator = (token: string) => /^(and|or)$/i.test(token);
const isWord = (token: string | undefined) =>
  token !== undefined && !/^[()]$/.test(token) && !FILTER.test(token);

function refusal(problem: string): CliError {
  return new CliError(
    "invalid_value",
    `Sentry's issue search has no OR, and ${problem}.`,
    "An OR works between plain values of one key, as in `level:error OR level:fatal`. For any other, search once for each side, or use `sentry explore`.",
  );
}

/** One side of an OR, as a key and the items that it adds to that key's list. */
function asListItems(side: readonly string[]): { key: string; items: string } {
  const term = side.join(" ");
  const [, key, value = ""] = FILTER.exec(term) ?? [];
  const refuse = (reason: string) => refusal(`\`${term}\` cannot be part of a list: ${reason}`);
  if (side.length > 1) throw refuse("it is more than one term");
  if (!key) throw refuse("it is free text");
  if (key.startsWith("!")) throw refuse("it is negated");
  const status = key === "is" && STATUSES.get(value);
  if (status) return { key: "status", items: status };
  if (key === "is" || key === "has") throw refuse(`\`${key}:\` takes no list`);
  if (/^[<>]|^[+-]\d+[mhdw]$/.test(value)) throw refuse("it is a comparison");
  if (value.includes("*")) throw refuse("it has a wildcard");
  if (/^\[.*\]$/s.test(value)) return { key, items: value.slice(1, -1) };
  return { key, items: /^[^"].*[,[\]]/s.test(value) ? JSON.stringify(value) : value };
}

function either(left: readonly string[] | undefined, right: readonly string[] | undefined): string[] {
  if (!left?.length || !right?.length) throw refusal("this one lacks a term on one side");
  const [first, second] = [asListItems(left), asListItems(right)];
  if (first.key !== second.key) {
    throw refusal(`\`${left[0]} OR ${right[0]}\` cannot become a list: the keys differ`);
  }
  return [`${first.key}:[${first.items},${second.items}]`];
}

/** Takes tokens up to the end of their group, and gives the terms that are all required. */
function readGroup(tokens: string[]): string[] {
  const readOperand = (token: string | undefined) => {
    if (token === undefined || token === ")" || isOperator(token)) return undefined;
    return token === "(" ? readGroup(tokens) : [token];
  };
  const operands: string[][] = [];
  for (let token = tokens.shift(); token !== undefined && token !== ")"; token = tokens.shift()) {
    if (/^or$/i.test(token)) operands.push(either(operands.pop(), readOperand(tokens.shift())));
    else operands.push(readOperand(token) ?? []);
  }
  return operands.flat();
}

/**
 * Issue search refuses AND and OR. AND is what a space means anyway, and an OR between neighbouring values of
 * one key is a list. A query with neither is left as it is.
 */
export function withoutOperators(query: string): string {
  const written = query.match(TOKEN) ?? [];
  if (!written.some(isOperator)) return query;
  // In `missing or empty`, the "or" is a word of the message.
  const tokens = written.map((token, index) =>
    /^(and|or)$/.test(token) && isWord(written[index - 1]) && isWord(written[index + 1])
      ? `"${token}"`
      : token,
  );
  const terms: string[] = [];
  while (tokens.length > 0) terms.push(...readGroup(tokens));
  return terms.join(" ");
}
