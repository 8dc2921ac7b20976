import { createHash } from "node:crypto";
import { open, stat } from "node:fs/promises";
import { promisify } from "node:util";
import { constants, gzip } from "node:zlib";
import * as z from "zod/mini";
import { belongsTo, SENTRY_IO } from "../account/site.ts";
import { inParallel } from "../base/parallel.ts";
import { listOf, maybe, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { unlessForbidden } from "./forbidden.ts";
import { inOrg, regionOf } from "./organizations.ts";
import { apiPath } from "./request.ts";

const positive = z.int().check(z.positive());

const UploadOptions = z.looseObject({
  url: string,
  chunkSize: positive,
  chunksPerRequest: positive,
  maxRequestSize: maybe(positive),
  maxFileSize: maybe(positive),
  concurrency: maybe(positive),
  compression: listOf(string),
  accept: listOf(string),
});
export type UploadOptions = z.output<typeof UploadOptions>;

/** A piece of a file, which stays on disk until it is sent. */
export type Chunk = { checksum: string; path: string; start: number; size: number };
export type ChunkedFile = { checksum: string; chunks: Chunk[] };

// Sentry allows more of both, but requests share the uplink and each has its own deadline.
const LARGEST_REQUEST = 8 * 1024 * 1024;
const MOST_REQUESTS = 4;

const sizeOf = (chunks: readonly Chunk[]) => chunks.reduce((total, { size }) => total + size, 0);

/**
 * The server builds its upload address from `system.url-prefix`, which is often wrong when self-hosted.
 * The token must not follow it to another host, so there only its path is kept.
 */
async function uploadAddress(api: Api, org: string, url: string): Promise<string> {
  const site = (await api.site()).url;
  const { origin, pathname } = new URL(url, site);
  if (URL.canParse(url) && belongsTo(site, url) && origin !== SENTRY_IO) return url;
  const home = (await unlessForbidden(regionOf(api, org))) ?? site;
  return `${home}/api/0${pathname.replace(/^.*?\/api\/0\//, "/")}`;
}

export async function getUploadOptions(api: Api, org: string): Promise<UploadOptions> {
  const path = apiPath`/organizations/${org}/chunk-upload/`;
  const options = await inOrg(api, org, api.request(path, UploadOptions));
  return { ...options, url: await uploadAddress(api, org, options.url) };
}

async function readChunk({ path, start, size }: Omit<Chunk, "checksum">): Promise<Buffer> {
  const file = await open(path);
  try {
    const bytes = Buffer.allocUnsafe(size);
    for (let filled = 0; filled < size; ) {
      const { bytesRead } = await file.read(bytes, filled, size - filled, start + filled);
      if (bytesRead === 0) throw new Error(`${path} became shorter while it was being uploaded.`);
      filled += bytesRead;
    }
    return bytes;
  } finally {
    await file.close();
  }
}

/** The checksums of a file and of its chunks, of which one is in memory at a time. */
export async function cutFile(path: string, chunkSize: number, signal: AbortSignal): Promise<ChunkedFile> {
  const { size } = await stat(path);
  const whole = createHash("sha1");
  const chunks: Chunk[] = [];
  for (let start = 0; start < size; start += chunkSize) {
    signal.throwIfAborted();
    const place = { path, start, size: Math.min(chunkSize, size - start) };
    const bytes = await readChunk(place);
    whole.update(bytes);
    chunks.push({ ...place, checksum: createHash("sha1").update(bytes).digest("hex") });
  }
  return { checksum: whole.digest("hex"), chunks };
}

/** GlitchTip takes only gzip, and says no more than that it takes it. So gzip is used wherever it is offered. */
async function formOf(chunks: readonly Chunk[], { compression }: UploadOptions): Promise<FormData> {
  const isGzip = compression.includes("gzip");
  const form = new FormData();
  for (const chunk of chunks) {
    const plain = await readChunk(chunk);
    const bytes = isGzip ? await promisify(gzip)(plain, { level: constants.Z_BEST_SPEED }) : plain;
    form.append(isGzip ? "file_gzip" : "file", new Blob([bytes]), chunk.checksum);
  }
  return form;
}

/** Sends chunks within the server's limits, and returns their size before compression. */
export async function uploadChunks(
  api: Api,
  options: UploadOptions,
  chunks: readonly Chunk[],
  onProgress: (sent: number, total: number) => void,
): Promise<number> {
  const fitting = Math.floor(
    Math.min(options.maxRequestSize ?? Infinity, LARGEST_REQUEST) / options.chunkSize,
  );
  const count = Math.max(1, Math.min(options.chunksPerRequest, fitting));
  const batches = Array.from({ length: Math.ceil(chunks.length / count) }, (_, index) =>
    chunks.slice(index * count, (index + 1) * count),
  );
  const total = sizeOf(chunks);
  let sent = 0;
  onProgress(sent, total);
  await inParallel(batches, Math.min(options.concurrency ?? 1, MOST_REQUESTS), async (batch) => {
    const body = await formOf(batch, options);
    // Chunks are stored under their checksum, so sending one twice does no harm.
    await api.request(options.url, z.unknown(), { method: "POST", body, repeatable: true });
    sent += sizeOf(batch);
    onProgress(sent, total);
  });
  return total;
}
