import { parseJson } from "../base/json.ts";

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
// A number counts only if something follows it, as the text may have been cut inside it.
const PAIR = new RegExp(String.raw`"(\w+)"\s*:\s*(${STRING}|\d+(?=[\s,}]))[\s,]*`, "g");

/**
 * The flat objects that can still be read in damaged JSON. Only pairs that stand next to each other
 * are taken together, so that a token is never joined with the host of another account.
 */
export function salvageRecords(text: string): Array<Record<string, unknown>> {
  const records: Array<Array<[string, unknown]>> = [];
  let end = -1;
  for (const { 0: pair, 1: key = "", 2: value = "", index } of text.matchAll(PAIR)) {
    if (index !== end || records.at(-1)?.some(([seen]) => seen === key)) records.push([]);
    records.at(-1)?.push([key, parseJson(value)]);
    end = index + pair.length;
  }
  return records.map((pairs) => Object.fromEntries(pairs));
}
