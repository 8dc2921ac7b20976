import { join } from "node:path";
import { type Destination, uploadArtifactBundle } from "../../../lib/api/artifacts.ts";
import type { Delivered } from "../../../lib/api/assembly.ts";
import { getUploadOptions } from "../../../lib/api/chunks.ts";
import { temporaryFolder } from "../../../lib/base/temporary.ts";
import type { Context } from "../../../lib/command/context.ts";
import { plural } from "../../../lib/terminal/values.ts";
import { writeArchive } from "./archive.ts";
import { type Artifact, bundleEntries } from "./bundle.ts";
import type { Build } from "./inject.ts";

/** Says what Sentry will accept and then be unable to use. */
export function warnOfGaps({ log }: Context, { pairs }: Build, release: string | undefined): void {
  const bare = pairs.filter(({ map }) => !map.hasSourceText).length;
  if (bare > 0) log.warn(`Sentry will show no code for ${plural(bare, "map")} without "sourcesContent".`);
  const nameless = pairs.filter(({ debugId }) => !debugId).length;
  if (nameless > 0 && !release)
    log.warn(`Without a debug id or --release, Sentry cannot match errors to ${plural(nameless, "script")}.`);
}

/** Sends the artifacts as one bundle, and returns once Sentry has accepted it, or with `wait` processed it. */
export async function uploadBundle(
  context: Context,
  artifacts: readonly Artifact[],
  destination: Destination,
  { wait }: { wait: boolean },
): Promise<Delivered & { checksum: string | null }> {
  if (artifacts.length === 0) return { checksum: null, bytesUploaded: 0, processed: false };
  const { org } = destination;
  // Sentry refuses a manifest whose org is not the slug, and does so only after it has accepted the bundle.
  const entries = bundleEntries(artifacts, { ...destination, org: /^\d+$/.test(org) ? undefined : org });
  context.ui.status(`Packing ${artifacts.length} files`);
  const folder = await temporaryFolder(context.env);
  const path = join(folder.path, "bundle.zip");
  const refused = new AbortController();
  const writing = writeArchive(path, entries, AbortSignal.any([context.signal, refused.signal]));
  try {
    const [options] = await Promise.all([getUploadOptions(context.api, org), writing]);
    return await uploadArtifactBundle(context, options, path, { ...destination, wait });
  } finally {
    // The writer must have let go of its file before that is removed.
    refused.abort();
    await Promise.allSettled([writing]);
    await folder.remove();
  }
}
