import * as z from "zod/mini";
import { Usage } from "../agent/usage.ts";
import { boolean, string } from "../base/schema.ts";

export const SetupResult = z.object({
  files: z.array(z.object({ path: string, type: z.enum(["A", "M", "D"]) })),
  projects: z.array(z.object({ org: string, slug: string, created: boolean, dsn: z.nullable(string) })),
  /** The event that proves the setup, if one arrived. */
  event: z.nullable(z.object({ issue: string, title: string, url: z.nullable(string) })),
  logged_in: boolean,
  usage: Usage,
});
export type SetupResult = z.output<typeof SetupResult>;
