// What a search's terms mean for Explore's rows.
import { badSearch, compile, parseCondition, type Term, type Test, wildcard } from "./search.ts";

type Read = (field: string) => unknown;

const MILLISECONDS = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

/** A search compares numbers as doubles, so nanoseconds lose their last digits. */
function toNumber(field: string, text: string): number {
  const [, count, unit] = /^(-?\d*\.?\d+)([a-z]*)$/.exec(text) ?? [];
  const number = field === "timestamp" ? Date.parse(text) : Number(count) * (unit ? MILLISECONDS[unit] : 1);
  if (Number.isNaN(number)) throw badSearch(`${field}: invalid number, duration or date "${text}"`);
  return number;
}

function valueTest(field: string, values: string[]): Test<unknown> {
  const [, operator, operand] = /^([<>]=?)(.*)$/.exec(values[0]) ?? [];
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
  const patterns = values.map(wildcard);
  return (value) => patterns.some((pattern) => pattern.test(String(value ?? "")));
}

function termTest({ negated, key, values }: Term): Test<Read> {
  if (key === "has") return (read) => (read(values[0]) !== null) !== negated;
  const test = key ? valueTest(key, values) : valueTest("message", [`*${values[0]}*`]);
  return (read) => test(read(key ?? "message")) !== negated;
}

export const parseSearch = (query: string) => compile(parseCondition(query), termTest);
