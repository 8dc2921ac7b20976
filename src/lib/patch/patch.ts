import * as z from "zod/mini";
import { number, string } from "../command/schema.ts";

/** One file's change, whoever wrote it. `diff` is in git's format. */
export const Patch = z.object({
  repo_name: string,
  path: string,
  type: z.enum(["A", "M", "D"]),
  added: number,
  removed: number,
  diff: string,
});
export type Patch = z.output<typeof Patch>;

export const Conflict = z.object({ path: string, reason: string });
export type Conflict = z.output<typeof Conflict>;
