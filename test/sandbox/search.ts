// Sentry's one search grammar. AND, written or implied, binds tighter than OR.
import { reply } from "./route.ts";

/** Without a key it is free text. `values` have lost their quotes. */
export type Term = { negated: boolean; key?: string; values: string[]; isList?: boolean };
export type Test<Row> = (row: Row) => boolean;
type Condition = Term | { all: Condition[] } | { any: Condition[] };

const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const KEY = String.raw`[\w.@-]+(?:\([^()]*\)|\[[^\]]*\])?`;
const VALUE = String.raw`${QUOTED}|\[(?:${QUOTED}|[^\]"])*\]|[^\s()"]*`;
/** Parentheses that hold no filter belong to the word before them, as in `total(src/cart)`. */
const WORD = String.raw`[^\s()"](?:[^\s()"]|(?<!\bOR|\bAND)\([^\s():]*\))*`;
const TOKEN = new RegExp(String.raw`\s*(?:[()]|(!?)(${KEY}):(${VALUE})|(${QUOTED}|${WORD}))\s*`, "giy");

export const badSearch = (problem: string) =>
  reply(400, { detail: `Error parsing search query: ${problem}` });
const unquote = (text: string) => text.replace(/^"(.*)"$/s, "$1").replaceAll('\\"', '"');
const wordOf = (token: RegExpMatchArray | undefined) => token?.[0].trim().toUpperCase();

function tokenize(query: string): RegExpMatchArray[] {
  const tokens = [...query.trim().matchAll(TOKEN)];
  if (tokens.map(([text]) => text).join("") !== query.trim()) throw badSearch("a quote is not closed");
  return tokens;
}

function term([, bang, key, value, text]: RegExpMatchArray): Term {
  if (!key) return { negated: false, values: [unquote(text)] };
  if (value === "") throw badSearch(`Empty string after '${key}:'`);
  const list = /^\[(.*)\]$/s.exec(value)?.[1];
  const values = list === undefined ? [value] : (list.match(new RegExp(`${QUOTED}|[^,\\s]+`, "g")) ?? []);
  return { negated: bang === "!", key, values: values.map(unquote), isList: list !== undefined };
}

export function parseCondition(query: string): Condition {
  const tokens = tokenize(query);
  const next = () => wordOf(tokens[0]);

  function operand(): Condition {
    if ([undefined, ")", "OR", "AND"].includes(next())) throw badSearch("a condition is missing");
    const token = tokens.shift();
    if (wordOf(token) !== "(") return term(token);
    const group = alternatives();
    if (!tokens.shift()) throw badSearch("unmatched parentheses");
    return group;
  }

  function conjunction(): Condition {
    const all = [operand()];
    while (![undefined, ")", "OR"].includes(next())) {
      if (next() === "AND") tokens.shift();
      all.push(operand());
    }
    return { all };
  }

  function alternatives(): Condition {
    const any = [conjunction()];
    while (next() === "OR" && tokens.shift()) any.push(conjunction());
    return { any };
  }

  const condition = tokens.length > 0 ? alternatives() : { all: [] };
  if (tokens.length > 0) throw badSearch("unmatched parentheses");
  return condition;
}

/** For the endpoints that turn the boolean operators off: every term is required. */
export function parseTerms(query: string): Term[] {
  const tokens = tokenize(query);
  if (tokens.some((token) => ["AND", "OR", "(", ")"].includes(wordOf(token))))
    throw badSearch('Boolean statements containing "OR" or "AND" are not supported in this search');
  return tokens.map(term);
}

/** Builds each term's test once, so that a bad term is refused even where no row reaches it. */
export function compile<Row>(condition: Condition, testOf: (term: Term) => Test<Row>): Test<Row> {
  if ("values" in condition) return testOf(condition);
  const tests = ("all" in condition ? condition.all : condition.any).map((each) => compile(each, testOf));
  return (row) => tests["all" in condition ? "every" : "some"]((test) => test(row));
}

/** A value as a pattern, in which `*` stands for anything unless it is escaped. */
export function wildcard(value: string): RegExp {
  const parts = value.split(/(?<!\\)\*/).map((part) => RegExp.escape(part.replaceAll("\\*", "*")));
  return new RegExp(`^${parts.join(".*")}$`, "is");
}
