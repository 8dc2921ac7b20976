import * as z from "zod/mini";
import { Commit, Deploy, Release } from "../../../lib/api/releases.ts";
import { boolean, number, string } from "../../../lib/base/schema.ts";

const dryRun = z.optional(boolean);

/** A dry run adds `org`, and for `finalize` the time as `released`. */
export const ChangedRelease = z.extend(Release, {
  dryRun,
  org: z.optional(string),
  released: z.optional(string),
});
export type ChangedRelease = z.output<typeof ChangedRelease>;

export const ViewedRelease = z.extend(Release, { commits: z.optional(z.array(Commit)) });
export type ViewedRelease = z.output<typeof ViewedRelease>;

export const NewDeploy = z.extend(Deploy, { version: string, dryRun });
export type NewDeploy = z.output<typeof NewDeploy>;

/** `ranges` are fetched by Sentry afterwards, so the release's `commitCount` does not count them yet. */
export const Sent = z.object({
  mode: z.enum(["ranges", "local", "clear"]),
  ranges: z.array(z.object({ repository: string, commit: string, previousCommit: z.optional(string) })),
  commitCount: number,
});
export type Sent = z.output<typeof Sent>;

export const ReleaseWithCommits = z.extend(Release, { sent: Sent });
export type ReleaseWithCommits = z.output<typeof ReleaseWithCommits>;
