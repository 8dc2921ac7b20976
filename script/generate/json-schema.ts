import * as z from "zod/mini";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The JSON Schema of what a command gives. `adjust` may change each part of it in place. */
export function toJsonSchema(schema: z.core.$ZodType, adjust?: (part: JsonSchema) => void): JsonSchema {
  const { $schema: _dialect, ...described } = z.toJSONSchema(schema, {
    unrepresentable: "any",
    override({ jsonSchema }) {
      // `maybe` makes an odd value null, which is not a default that a reader needs to know of.
      delete jsonSchema.default;
      adjust?.(jsonSchema);
    },
  });
  return described;
}
