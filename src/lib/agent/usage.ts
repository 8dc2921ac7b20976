import * as z from "zod/mini";
import { number, string } from "../base/schema.ts";

/** The tokens that the user's own model has spent. */
export const Usage = z.object({ model: string, input_tokens: number, output_tokens: number });
export type Usage = z.output<typeof Usage>;
