import type { Output } from "../../lib/base/host.ts";
import { isRecord } from "../../lib/base/json.ts";
import { toJson } from "../../lib/terminal/harmless.ts";

const ROWS_AT_A_TIME = 200;
const [OPENING, CLOSING] = ['{\n  "data": [\n', "\n  ]"];

/**
 * Prints one result as indented JSON. A long page goes out in pieces, as one string of it would take several times
 * its size. Until `finish`, what has been printed is not valid JSON, so a listing that fails cannot pass for a whole.
 */
export function createJsonWriter(stdout: Output): {
  rows(rows: unknown[]): void;
  finish(result: unknown): void;
} {
  let isOpen = false;

  function rows(all: unknown[]): void {
    for (let at = 0; at < all.length; at += ROWS_AT_A_TIME) {
      const text = toJson({ data: all.slice(at, at + ROWS_AT_A_TIME) }, 2);
      stdout.write((isOpen ? ",\n" : OPENING) + text.slice(OPENING.length, -`${CLOSING}\n}`.length));
      isOpen = true;
    }
  }

  function finish(result: unknown): void {
    const { data, ...envelope } = isRecord(result) ? result : { data: undefined };
    if (!Array.isArray(data) || (!isOpen && data.length <= ROWS_AT_A_TIME))
      return void stdout.write(`${toJson(result, 2)}\n`);
    rows(data);
    stdout.write(`${CLOSING}${toJson({ data: [], ...envelope }, 2).slice('{\n  "data": []'.length)}\n`);
  }

  return { rows, finish };
}
