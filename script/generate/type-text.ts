// From a result's schema to the text of its TypeScript type.
import type * as z from "zod/mini";
import { type JsonSchema, toJsonSchema } from "./json-schema.ts";

export function docComment(text: string | undefined): string {
  return text ? `/** ${text.replace(/\s+/g, " ").replaceAll("*/", "*\\/")} */\n` : "";
}

export function propertyName(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name);
}

export function objectType(members: string[]): string {
  return members.length > 0 ? `{\n${members.join("\n").replace(/^/gm, "  ")}\n}` : "{}";
}

type Resolve = (reference: string) => string;

function objectText({ properties = {}, required = [], additionalProperties }: JsonSchema, resolve: Resolve) {
  const members = Object.entries(properties).map(
    ([key, value]) =>
      `${propertyName(key)}${required.includes(key) ? "" : "?"}: ${typeText(value, resolve)};`,
  );
  const others = typeText(additionalProperties ?? true, resolve);
  const record = `{ [key: string]: ${others} }`;
  if (members.length === 0) return record;
  // Keys that merely pass through get no index signature, so that a misspelt one does not compile.
  return ["unknown", "never"].includes(others) ? objectType(members) : `${objectType(members)} & ${record}`;
}

function typeText(schema: JsonSchema | boolean, resolve: Resolve): string {
  if (typeof schema === "boolean") return schema ? "unknown" : "never";
  const each = (parts: Array<JsonSchema | boolean>) => parts.map((part) => typeText(part, resolve));
  const union = (texts: string[]) => [...new Set(texts)].join(" | ");
  const { type, items } = schema;
  const options = schema.anyOf ?? schema.oneOf;
  const values = "const" in schema ? [schema.const] : schema.enum;

  if (schema.$ref) return resolve(schema.$ref);
  if (values) return union(values.map((value) => JSON.stringify(value)));
  if (options) return union(each(options));
  if (schema.allOf) return `(${each(schema.allOf).join(") & (")})`;
  if (Array.isArray(type)) return union(each(type.map((one) => ({ ...schema, type: one }))));
  if (schema.prefixItems) return `[${each(schema.prefixItems).join(", ")}]`;
  if (type === "array") return `Array<${union(each([items ?? true].flat()))}>`;
  if (type === "object") return objectText(schema, resolve);
  return type === "integer" ? "number" : (type ?? "unknown");
}

/** Declares `name`, and a type of its own for each part that holds itself, as a span holds spans. */
export function declareType(name: string, schema: z.core.$ZodType): string {
  const { $defs = {}, ...root } = toJsonSchema(schema);
  const parts = Object.keys($defs);
  const resolve: Resolve = (reference) =>
    reference === "#" ? name : `${name}Node${parts.indexOf(reference.split("/").at(-1) ?? "") + 1}`;
  return [["#", root] as const, ...Object.entries($defs)]
    .map(([reference, part]) => `export type ${resolve(reference)} = ${typeText(part, resolve)};`)
    .join("\n\n");
}
