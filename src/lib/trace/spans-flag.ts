import { invalidValue } from "../base/errors.ts";
import { type Flag, parsed } from "../command/parameters.ts";

function parseDepth(input: string, name: string): number {
  const written = input.trim().toLowerCase();
  if (written === "all") return Number.POSITIVE_INFINITY;
  if (written === "no" || written === "none") return 0;
  if (/^\d+$/.test(written)) return Number(written);
  throw invalidValue(name, input, "a number of levels, all or no");
}

/** How many levels of a span tree to draw: 0 for `no`, infinite for `all`. */
export const spansFlag: Flag<number> = parsed(parseDepth, {
  brief: "Levels of the span tree to show: a number, all or no",
  placeholder: "depth",
  default: "3",
});
