import * as z from "zod/mini";
import { delayFromEnv } from "../base/durations.ts";
import { CliError } from "../base/errors.ts";
import type { Host, Log } from "../base/host.ts";
import { sleep } from "../base/host.ts";
import { listOf, maybeString, string } from "../base/schema.ts";
import { formatProgress } from "../terminal/progress.ts";
import type { Ui } from "../terminal/ui.ts";
import type { Api } from "./api.ts";
import { type Chunk, type UploadOptions, uploadChunks } from "./chunks.ts";

export type Uploader = Pick<Host, "env" | "now" | "signal"> & { api: Api; ui: Pick<Ui, "status">; log: Log };

export const Assembly = z.looseObject({ state: string, missingChunks: listOf(string), detail: maybeString });
export type Assembly = z.output<typeof Assembly>;

type Delivery = {
  /** What is being uploaded, as a message names it. */
  name: string;
  chunks: readonly Chunk[];
  /** Whether `assemble` says which chunks are missing. If not, it must come after all of them. */
  namesMissing: boolean;
  /** Starts the assembly, or reports on it. The status is 200 even where `state` is "error". */
  assemble(): Promise<Assembly>;
  wait: boolean;
};

/** `bytesUploaded` leaves out the chunks that Sentry had already. */
export type Delivered = { bytesUploaded: number; processed: boolean };

const MOST_ROUNDS = 3;
const LONGEST_WAIT = 300_000;

/**
 * Asked again, Sentry reports on the assembly that it has queued, with a `detail` even if that is null.
 * GlitchTip keeps no such state: it gives its first answer for ever.
 */
const startsAfresh = ({ state, detail }: Assembly) => state === "created" && detail === undefined;

/** Sends any file's chunks, and returns once the server has accepted the file, or with `wait` processed it. */
export async function deliver(
  context: Uploader,
  options: UploadOptions,
  { name, chunks, namesMissing, assemble, wait }: Delivery,
): Promise<Delivered> {
  const send = (some: readonly Chunk[]) =>
    uploadChunks(context.api, options, some, (sent, total) =>
      context.ui.status(`Uploading ${formatProgress(sent, total)}`),
    );
  let bytesUploaded = namesMissing ? 0 : await send(chunks);
  let deadline = context.now() + LONGEST_WAIT;

  for (let rounds = 0, starts = 0; context.now() < deadline; ) {
    context.ui.status("Waiting for Sentry");
    const answer = await assemble();
    const { state, missingChunks, detail } = answer;
    if (state === "ok" || (state === "created" && !wait)) return { bytesUploaded, processed: state === "ok" };
    starts = startsAfresh(answer) ? starts + 1 : 0;
    if (starts > 1 && !namesMissing) {
      context.log.warn("This server does not say when it has processed an upload, so --wait cannot wait.");
      return { bytesUploaded, processed: false };
    }
    if (state === "error" || (rounds === MOST_ROUNDS && state === "not_found")) {
      const reason =
        state === "error" ? (detail ?? "it gave no reason") : "it keeps losing the uploaded chunks";
      throw new CliError(
        "api_error",
        `Sentry could not assemble ${name}: ${reason}`,
        "Try again. If you host Sentry yourself, check its file storage and workers.",
      );
    }
    if (state === "not_found") {
      const missing = chunks.filter((chunk) => missingChunks.includes(chunk.checksum));
      bytesUploaded += await send(missing.length > 0 ? missing : chunks);
      rounds += 1;
      deadline = context.now() + LONGEST_WAIT;
    } else await sleep(delayFromEnv(context.env, "SENTRY_POLL_INTERVAL", 1000), context.signal);
  }
  throw new CliError(
    "timeout",
    `Sentry has ${name}, but has not processed it within 5 minutes.`,
    "Run the same command later to check on it.",
  );
}
