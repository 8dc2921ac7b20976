import * as z from "zod/mini";
import { number, string } from "../../../lib/base/schema.ts";

export const Upload = z.object({
  org: z.optional(string),
  project: z.optional(string),
  mappings: z.array(z.object({ path: string, uuid: string, state: z.optional(string) })),
  filesUploaded: number,
});
export type Upload = z.output<typeof Upload>;
