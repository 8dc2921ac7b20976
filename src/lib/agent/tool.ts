import * as z from "zod/mini";

/** Something that a model may ask for. What `run` returns or throws is what the model is told. */
export type Tool<Input extends z.ZodMiniObject = z.ZodMiniObject> = {
  name: string;
  description: string;
  input: Input;
  /** A call that succeeds is the model's answer, and nothing more is asked of it. */
  concludes?: boolean;
  /** The call as a person reads it: `edit src/cart.js`. */
  summary(input: z.output<Input>): string;
  run(input: z.output<Input>, signal: AbortSignal): Promise<string>;
};

export function defineTool<Input extends z.ZodMiniObject>(tool: Tool<Input>): Tool {
  return tool;
}

export function textInput(description: string) {
  return z.string().check(z.describe(description));
}

export function switchInput(description: string) {
  return z.optional(z.boolean().check(z.describe(description)));
}

export function countInput(description: string, most: number) {
  return z.optional(z.int().check(z.gte(1), z.lte(most), z.describe(description)));
}

/** Cuts a text that would crowd the rest out of the model's context. */
export function clip(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most)}… (${text.length - most} more characters)` : text;
}
