import { createHash } from "node:crypto";
import {
  assembleBundle,
  type Chunk,
  getUploadOptions,
  type UploadOptions,
  uploadChunks,
} from "../api/artifacts.ts";
import type { Context } from "../command/context.ts";
import { delayFromEnv } from "../command/durations.ts";
import { CliError } from "../command/errors.ts";
import { sleep } from "../command/host.ts";
import { formatProgress, formatSize } from "../formatters/progress.ts";
import { plural } from "../formatters/values.ts";
import type { ProjectRef } from "../target/scope.ts";
import { type Artifact, packBundle } from "./bundle.ts";
import type { Build } from "./inject.ts";
import { inParallel } from "./parallel.ts";

type Destination = ProjectRef & { release: string | undefined; dist: string | undefined };

/** `bytesUploaded` leaves out the chunks that Sentry had already. */
type Receipt = { checksum: string | null; bytesUploaded: number; processed: boolean };

// Sentry allows more of both, but requests share the uplink and each has its own deadline.
const LARGEST_REQUEST = 8 * 1024 * 1024;
const MOST_REQUESTS = 4;
const MOST_ROUNDS = 3;
const LONGEST_WAIT = 300_000;

const sha1 = (bytes: Buffer) => createHash("sha1").update(bytes).digest("hex");
const sizeOf = (chunks: readonly Chunk[]) => chunks.reduce((size, { bytes }) => size + bytes.length, 0);

function cut(bundle: Buffer, size: number): Chunk[] {
  return Array.from({ length: Math.ceil(bundle.length / size) }, (_, index) => {
    const bytes = bundle.subarray(index * size, (index + 1) * size);
    return { checksum: sha1(bytes), bytes };
  });
}

function checkLimits({ accept, maxFileSize }: UploadOptions, bundle: Buffer): void {
  if (!accept.some((kind) => kind.startsWith("artifact_bundles"))) {
    throw new CliError("api_error", "This Sentry does not accept source maps with debug ids.", "Upgrade it.");
  }
  if (maxFileSize && bundle.length > maxFileSize) {
    throw new CliError(
      "invalid_value",
      `The bundle is ${formatSize(bundle.length)}, and Sentry accepts at most ${formatSize(maxFileSize)}.`,
      "Upload one subfolder at a time, or leave files out with --ignore.",
    );
  }
}

async function send(context: Context, options: UploadOptions, chunks: readonly Chunk[]): Promise<number> {
  const fitting = Math.floor(
    Math.min(options.maxRequestSize ?? Infinity, LARGEST_REQUEST) / options.chunkSize,
  );
  const count = Math.max(1, Math.min(options.chunksPerRequest, fitting));
  const batches = Array.from({ length: Math.ceil(chunks.length / count) }, (_, index) =>
    chunks.slice(index * count, (index + 1) * count),
  );
  const total = sizeOf(chunks);
  let sent = 0;
  const report = () => context.ui.status(`Uploading ${formatProgress(sent, total)}`);
  report();
  await inParallel(batches, Math.min(options.concurrency ?? 1, MOST_REQUESTS), async (batch) => {
    await uploadChunks(context.api, options.url, batch);
    sent += sizeOf(batch);
    report();
  });
  return total;
}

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
): Promise<Receipt> {
  if (artifacts.length === 0) return { checksum: null, bytesUploaded: 0, processed: false };
  const { org, project, release, dist } = destination;
  context.ui.status(`Packing ${artifacts.length} files`);
  const [options, bundle] = await Promise.all([
    getUploadOptions(context.api, org),
    packBundle(artifacts, destination),
  ]);
  checkLimits(options, bundle);

  const chunks = cut(bundle, options.chunkSize);
  const checksum = sha1(bundle);
  const request = {
    checksum,
    chunks: chunks.map((chunk) => chunk.checksum),
    projects: [project],
    version: release,
    dist,
  };
  // An older server never says which chunks it lacks, and fails the assembly instead.
  let bytesUploaded = options.accept.includes("artifact_bundles_v2")
    ? 0
    : await send(context, options, chunks);
  let deadline = context.now() + LONGEST_WAIT;

  for (let rounds = 0; context.now() < deadline; ) {
    context.ui.status("Waiting for Sentry");
    const { state, missingChunks, detail } = await assembleBundle(context.api, org, request);
    if (state === "ok" || (state === "created" && !wait))
      return { checksum, bytesUploaded, processed: state === "ok" };
    if (state === "error" || (rounds === MOST_ROUNDS && state === "not_found")) {
      const reason =
        state === "error" ? (detail ?? "it gave no reason") : "it keeps losing the uploaded chunks";
      throw new CliError(
        "api_error",
        `Sentry could not assemble the bundle for ${org}/${project}: ${reason}`,
        "Try again. If you host Sentry yourself, check its file storage and workers.",
      );
    }
    if (state === "not_found") {
      const missing = chunks.filter((chunk) => missingChunks.includes(chunk.checksum));
      bytesUploaded += await send(context, options, missing.length > 0 ? missing : chunks);
      rounds += 1;
      deadline = context.now() + LONGEST_WAIT;
    } else await sleep(delayFromEnv(context.env, "SENTRY_POLL_INTERVAL", 1000), context.signal);
  }
  throw new CliError(
    "timeout",
    "Sentry has the bundle, but has not processed it within 5 minutes.",
    "Run the same command later to check on it. Nothing is sent twice.",
  );
}
