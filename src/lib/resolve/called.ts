import { oneLine } from "../terminal/text.ts";

/** Those that have the name exactly, or failing that in another letter case or on one line. */
export function called<T>(
  name: string,
  all: readonly T[],
  nameOf: (each: T) => string | null | undefined,
): T[] {
  const exact = all.filter((each) => nameOf(each) === name);
  return exact.length > 0
    ? exact
    : all.filter((each) => oneLine(nameOf(each) ?? "").toLowerCase() === oneLine(name).toLowerCase());
}
