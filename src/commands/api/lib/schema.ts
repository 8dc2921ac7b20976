import * as z from "zod/mini";
import { boolean, number, string } from "../../../lib/base/schema.ts";

/** An answer has `status` and `statusText`; a dry run has `method`, `url` and `headers`. */
export const Outcome = z.object({
  status: z.optional(number),
  statusText: z.optional(string),
  body: z.unknown(),
  pagination: z.optional(z.object({ nextCursor: z.nullable(string), hasPrev: boolean })),
  method: z.optional(string),
  url: z.optional(string),
  headers: z.optional(z.record(string, string)),
});
export type Outcome = z.output<typeof Outcome>;
