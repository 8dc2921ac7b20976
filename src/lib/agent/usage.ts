import * as z from "zod/mini";
import { number, string } from "../base/schema.ts";
import { formatCount } from "../terminal/values.ts";

/** The tokens that the user's own model has spent. Those read again from a cache cost far less, and are no part of `input_tokens`. */
export const Usage = z.object({
  model: string,
  input_tokens: number,
  cached_tokens: number,
  output_tokens: number,
});
export type Usage = z.output<typeof Usage>;

export function formatUsage({ model, input_tokens, cached_tokens, output_tokens }: Usage): string {
  const cached = cached_tokens > 0 ? ` (and ${formatCount(cached_tokens)} from its cache)` : "";
  return `${model} read ${formatCount(input_tokens)} tokens${cached} and wrote ${formatCount(output_tokens)}`;
}
