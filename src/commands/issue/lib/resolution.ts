import * as z from "zod/mini";
import { invalidValue } from "../../../lib/base/errors.ts";
import { boolean, string } from "../../../lib/base/schema.ts";
import type { Context } from "../../../lib/command/context.ts";
import { headCommit } from "./head-commit.ts";
import { withWholeHash } from "./short-hash.ts";

const WHOLE_HASH = 40;

/** Where an issue was fixed, as Sentry takes it. */
export const Resolution = z.object({
  inRelease: z.optional(string),
  inNextRelease: z.optional(boolean),
  inCommit: z.optional(z.object({ commit: string, repository: string })),
});
export type Resolution = z.output<typeof Resolution>;

/** "HEAD" stands for the commit that is checked out. */
export function parseResolution(input: string, name: string): Resolution | "HEAD" {
  const written = input.trim();
  if (/^@next$/i.test(written)) return { inNextRelease: true };
  if (/^@commit$/i.test(written)) return "HEAD";
  const [, repository, commit] = /^@commit:(.+)@([\da-f]{7,64})$/i.exec(written) ?? [];
  if (repository && commit) return { inCommit: { commit: commit.toLowerCase(), repository } };
  if (written && !written.startsWith("@")) return { inRelease: written };
  throw invalidValue(name, input, "a release's version, @next, @commit or @commit:<repo>@<sha>");
}

export async function resolutionFor(
  context: Context,
  org: string,
  given: Resolution | "HEAD",
): Promise<Resolution> {
  if (given === "HEAD") return { inCommit: await headCommit(context, org) };
  if (!given.inCommit || given.inCommit.commit.length >= WHOLE_HASH) return given;
  return { inCommit: await withWholeHash(context, org, given.inCommit) };
}
