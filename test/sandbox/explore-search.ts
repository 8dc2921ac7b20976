// Explore's search language: terms, lists, wildcards, comparisons, negation, AND, OR and parentheses.
import { reply } from "./route.ts";

type Read = (field: string) => unknown;
type Test = (read: Read) => boolean;

const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const KEY = String.raw`[\w.@-]+(?:\([^()]*\)|\[[^\]]*\])?`;
const TOKEN = new RegExp(
  String.raw`\s*(?:([()])|(!?)(${KEY}):(${QUOTED}|\[(?:${QUOTED}|[^\]"])*\]|[^\s()"]*)|(${QUOTED}|[^\s()"]+))\s*`,
  "gy",
);
const MILLISECONDS = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

const refuse = (problem: string) => reply(400, { detail: `Parse error: ${problem}` });
const unquote = (text: string) => text.replace(/^"(.*)"$/s, "$1").replaceAll('\\"', '"');

function glob(pattern: string): RegExp {
  const parts = pattern.split(/(?<!\\)\*/).map((part) => RegExp.escape(part.replaceAll("\\*", "*")));
  return new RegExp(`^${parts.join(".*")}$`, "is");
}

/** A search compares numbers as doubles, so nanoseconds lose their last digits. */
function toNumber(field: string, text: string): number {
  const [, count, unit] = /^(-?\d*\.?\d+)([a-z]*)$/.exec(text) ?? [];
  const number = field === "timestamp" ? Date.parse(text) : Number(count) * (unit ? MILLISECONDS[unit] : 1);
  if (Number.isNaN(number)) throw refuse(`${field}: invalid number, duration or date "${text}"`);
  return number;
}

function valueTest(field: string, written: string): (value: unknown) => boolean {
  const [, operator, operand] = /^([<>]=?)(.*)$/.exec(written) ?? [];
  if (operator) {
    const bound = toNumber(field, operand);
    return (value) => {
      const number = field === "timestamp" ? Date.parse(value as string) : Number(value ?? Number.NaN);
      return number === bound
        ? operator.endsWith("=")
        : operator[0] === ">"
          ? number > bound
          : number < bound;
    };
  }
  const listed = /^\[(.*)\]$/s.exec(written)?.[1].match(new RegExp(`${QUOTED}|[^,\\s]+`, "g")) ?? [written];
  const patterns = listed.map((each) => glob(unquote(each)));
  return (value) => patterns.some((pattern) => pattern.test(String(value ?? "")));
}

function term([, , negated, field, value, text]: RegExpMatchArray): Test {
  if (!field) {
    const pattern = glob(`*${unquote(text)}*`);
    return (read) => pattern.test(String(read("message") ?? ""));
  }
  if (value === "") throw refuse(`Empty string after '${field}:'`);
  const test = field === "has" ? (found) => found !== null : valueTest(field, value);
  return (read) => test(read(field === "has" ? value : field)) !== Boolean(negated);
}

/** AND binds tighter than OR, and terms side by side are joined by AND. */
export function parseSearch(query: string): Test {
  const tokens = [...query.trim().matchAll(TOKEN)];
  if (tokens.map(([text]) => text).join("") !== query.trim()) throw refuse("a quote is not closed");
  const next = () => tokens[0]?.[0].trim().toUpperCase();

  function all(): Test {
    const tests: Test[] = [];
    while (![undefined, ")", "OR"].includes(next())) {
      const word = next();
      const token = tokens.shift();
      if (word === "AND") continue;
      tests.push(word === "(" ? any() : term(token));
      if (word === "(" && !tokens.shift()) throw refuse("unmatched parentheses");
    }
    if (tests.length === 0) throw refuse("a condition is missing");
    return (read) => tests.every((test) => test(read));
  }

  function any(): Test {
    const tests = [all()];
    while (next() === "OR" && tokens.shift()) tests.push(all());
    return (read) => tests.some((test) => test(read));
  }

  const test = tokens.length > 0 ? any() : () => true;
  if (tokens.length > 0) throw refuse("unmatched parentheses");
  return test;
}
