// What a result's schema says about its shape. Zod is only a type here, so that asking loads nothing.
import type * as z from "zod/mini";

export function isPage(schema: z.core.$ZodType): boolean {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  return def.type === "object" && "data" in def.shape && "hasMore" in def.shape;
}

/** The declared keys that `--fields` chooses among: those of the result, or of each of its rows. */
export function fieldNames(schema: z.core.$ZodType): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === "array") return fieldNames(def.element);
  if (def.type === "union") return [...new Set(def.options.flatMap(fieldNames))];
  if (def.type !== "object") return [];
  return def.shape.data && isPage(schema) ? fieldNames(def.shape.data) : Object.keys(def.shape);
}
