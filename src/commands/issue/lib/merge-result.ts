import * as z from "zod/mini";
import { boolean, string } from "../../../lib/base/schema.ts";

const mention = { shortId: z.nullable(string), id: string, title: string };

export const Merge = z.object({
  org: string,
  parent: z.object({ ...mention, url: z.nullable(string) }),
  children: z.array(z.object(mention)),
  dryRun: boolean,
});

export type Merge = z.output<typeof Merge>;
