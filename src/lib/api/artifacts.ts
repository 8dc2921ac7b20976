import * as z from "zod/mini";
import { belongsTo, SENTRY_IO } from "../account/site.ts";
import { CliError } from "../command/errors.ts";
import { listOf, maybe, maybeString, string } from "../command/schema.ts";
import { hasStatus } from "./api-error.ts";
import type { Api } from "./client.ts";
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
  accept: listOf(string),
});
export type UploadOptions = z.output<typeof UploadOptions>;

const Assembly = z.looseObject({ state: string, missingChunks: listOf(string), detail: maybeString });
type Assembly = z.output<typeof Assembly>;

export type Chunk = { checksum: string; bytes: Buffer };

type AssembleRequest = {
  checksum: string;
  chunks: string[];
  projects: string[];
  version?: string;
  dist?: string;
};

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

/** Chunks are stored under their checksum, so sending one twice does no harm. */
export async function uploadChunks(api: Api, url: string, chunks: readonly Chunk[]): Promise<void> {
  const body = new FormData();
  for (const { checksum, bytes } of chunks) body.append("file", new Blob([bytes]), checksum);
  await api.request(url, z.unknown(), { method: "POST", body, repeatable: true });
}

/** Starts the assembly, or reports on it. The status is 200 even where `state` is "error". */
export function assembleBundle(api: Api, org: string, json: AssembleRequest): Promise<Assembly> {
  const path = apiPath`/organizations/${org}/artifactbundle/assemble/`;
  return api.request(path, Assembly, { method: "POST", json, repeatable: true }).catch((error: unknown) => {
    // This refusal has no code, and an organization token could not have looked the project up.
    if (!hasStatus(error, 400) || !/projects are invalid/i.test(error.detail)) throw error;
    throw new CliError(
      "target_unknown",
      `There is no project ${org}/${json.projects.join()}.`,
      "Check its slug in Sentry.",
    );
  });
}
