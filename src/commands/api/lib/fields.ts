import { invalidValue } from "../../../lib/base/errors.ts";
import { parseJson } from "../../../lib/base/json.ts";

/** `json` is the value as JSON text, never parsed, so that an integer beyond 2^53 keeps its digits. */
export type Field = { key: string; json: string | undefined };

type Tree = string | Tree[] | Map<string, Tree>;

/** `key=value`, or `key[]` for an empty array. Only a `typed` value is read as JSON. */
export function parseField(input: string, { typed }: { typed: boolean }): Field {
  const [, key = "", value] = /^([^=]*)(?:=(.*))?$/s.exec(input) ?? [];
  if (!/^[^[\]]+(\[[^[\]]+\])*(\[\])?$/.test(key) || (value === undefined && !key.endsWith("[]"))) {
    throw invalidValue(typed ? "--field" : "--raw-field", input, "key=value, key[inner]=value or key[]=item");
  }
  if (value === undefined) return { key, json: undefined };
  return { key, json: typed && parseJson(value) !== undefined ? value.trim() : JSON.stringify(value) };
}

function serialize(tree: Tree): string {
  if (typeof tree === "string") return tree;
  if (Array.isArray(tree)) return `[${tree.map(serialize).join(",")}]`;
  return `{${[...tree].map(([key, value]) => `${JSON.stringify(key)}:${serialize(value)}`).join(",")}}`;
}

/** The JSON object that the fields spell out. */
export function fieldsToJson(fields: readonly Field[]): string {
  const root = new Map<string, Tree>();
  for (const { key, json } of fields) {
    const clash = () => invalidValue("A field", key, "each key once, or end it with [] to make a list");
    const names = key.split(/[[\]]/).filter(Boolean);
    const last = names.pop() ?? key;
    let parent = root;
    for (const name of names) {
      const child = parent.get(name) ?? new Map<string, Tree>();
      if (!(child instanceof Map)) throw clash();
      parent.set(name, child);
      parent = child;
    }
    const earlier = parent.get(last);
    const isList = key.endsWith("[]");
    if (earlier !== undefined && !(isList && Array.isArray(earlier))) throw clash();
    const items = [...(Array.isArray(earlier) ? earlier : []), ...(json === undefined ? [] : [json])];
    parent.set(last, isList || json === undefined ? items : json);
  }
  return serialize(root);
}
