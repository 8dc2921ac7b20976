import { stat } from "node:fs/promises";
import { CliError } from "../base/errors.ts";
import { formatSize } from "../terminal/progress.ts";
import type { Api } from "./api.ts";
import { hasStatus } from "./api-error.ts";
import type { Uploader } from "./assembly.ts";
import { Assembly, type Delivered, deliver } from "./assembly.ts";
import { cutFile, type UploadOptions } from "./chunks.ts";
import { unlessForbidden } from "./forbidden.ts";
import { listProjects } from "./projects.ts";
import { apiPath } from "./request.ts";

export type Destination = {
  org: string;
  project: string;
  release: string | undefined;
  dist: string | undefined;
};

type AssembleRequest = { checksum: string; chunks: string[]; version?: string; dist?: string };

function checkLimits({ accept, maxFileSize }: UploadOptions, size: number): void {
  if (!accept.some((kind) => kind.startsWith("artifact_bundles"))) {
    throw new CliError("api_error", "This Sentry does not accept source maps with debug ids.", "Upgrade it.");
  }
  if (maxFileSize && size > maxFileSize) {
    throw new CliError(
      "invalid_value",
      `The bundle is ${formatSize(size)}, and Sentry accepts at most ${formatSize(maxFileSize)}.`,
      "Upload one subfolder at a time, or leave files out with --ignore.",
    );
  }
}

/** Up to Sentry 24 a bundle's project must be a slug. */
async function slugOfId(api: Api, org: string, project: string): Promise<string | undefined> {
  if (!/^\d+$/.test(project)) return undefined;
  return (await unlessForbidden(listProjects(api, org)))?.data.find(({ id }) => id === project)?.slug;
}

function assembler(api: Api, { org, project }: Destination, request: AssembleRequest) {
  const path = apiPath`/organizations/${org}/artifactbundle/assemble/`;
  let name = project;
  return async function assemble(): Promise<Assembly> {
    try {
      const json = { ...request, projects: [name] };
      return await api.request(path, Assembly, { method: "POST", json, repeatable: true });
    } catch (error) {
      // This refusal has no code, and an organization token could not have looked the project up.
      if (!hasStatus(error, 400) || !/projects are invalid/i.test(error.detail)) throw error;
      const slug = await slugOfId(api, org, project);
      if (!slug || slug === name)
        throw new CliError(
          "target_unknown",
          `There is no project ${org}/${project}.`,
          "Check its slug in Sentry.",
        );
      name = slug;
      return assemble();
    }
  };
}

/** Uploads the artifact bundle in the file at `path`. */
export async function uploadArtifactBundle(
  context: Uploader,
  options: UploadOptions,
  path: string,
  { wait, ...destination }: Destination & { wait: boolean },
): Promise<Delivered & { checksum: string }> {
  const { org, project, release: version, dist } = destination;
  checkLimits(options, (await stat(path)).size);
  const { checksum, chunks } = await cutFile(path, options.chunkSize, context.signal);
  const request = { checksum, chunks: chunks.map((chunk) => chunk.checksum), version, dist };
  const delivered = await deliver(context, options, {
    name: `the bundle for ${org}/${project}`,
    chunks,
    // Without chunks, an older Sentry fails the assembly, and GlitchTip answers as if it had them.
    namesMissing: options.accept.includes("artifact_bundles_v2"),
    assemble: assembler(context.api, destination, request),
    wait,
  });
  return { checksum, ...delivered };
}
