import * as z from "zod/mini";
import { boolean, number, string } from "../base/schema.ts";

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

/** The commit that the patches were written against, by `repo_name`, where their author says. */
export type BaseCommits = Readonly<Record<string, string>>;

export const Conflict = z.object({ path: string, reason: string });
export type Conflict = z.output<typeof Conflict>;

/** What taking a fix back did. `saved` has a copy of each file whose later edits were overwritten. */
export const Undo = z.object({
  issue: string,
  applied_at: string,
  interrupted: boolean,
  restored: z.array(string),
  removed: z.array(string),
  saved: z.array(z.object({ path: string, copy: string })),
});
export type Undo = z.output<typeof Undo>;
