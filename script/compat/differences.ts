// How two outcomes differ. A difference has a name, by which a case can excuse it.

export type Difference = { name: string; detail: string };

const isContainer = (value: unknown): value is object => typeof value === "object" && value !== null;

/** Every key as a path. `[]` stands for any item, and a tree's levels count as one. */
function keysOf(value: unknown, path = ""): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (!isContainer(value)) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    const name = (path ? `${path}.${key}` : key).replace(/\.children\[\]/g, "");
    return [name, ...keysOf(inner, name)];
  });
}

export const isWithin = (name: string, outer: string) =>
  name.startsWith(`${outer}.`) || name.startsWith(`${outer}[`);

/** Only the topmost of the keys that are missing. */
export function missingKeys(theirs: unknown, own: unknown): Difference[] {
  const present = new Set(keysOf(own));
  const missing = [...new Set(keysOf(theirs))].filter((key) => !present.has(key));
  return missing
    .filter((key) => !missing.some((other) => isWithin(key, other)))
    .map((name) => ({ name, detail: "is missing from our JSON" }));
}

/** The innermost values that differ. */
export function unequalValues(theirs: unknown, own: unknown, name: string): Difference[] {
  if (!isContainer(theirs) || !isContainer(own) || Array.isArray(theirs) !== Array.isArray(own)) {
    const detail = `is ${JSON.stringify(own)}, and ${JSON.stringify(theirs)} after the other CLI`;
    return theirs === own ? [] : [{ name, detail }];
  }
  return Object.keys({ ...theirs, ...own }).flatMap((key) =>
    unequalValues(theirs[key], own[key], Array.isArray(own) ? `${name}[]` : `${name}.${key}`),
  );
}
