import { postRelease, requireRelease } from "../../../lib/api/releases.ts";
import { CliError } from "../../../lib/base/errors.ts";
import type { Context } from "../../../lib/command/context.ts";
import type { ChangedRelease } from "./results.ts";
import { resolveRelease } from "./target.ts";

/** A PUT of "open" is answered with 200 and changes nothing. A POST works, but would create a release that is missing. */
export async function setStatus(
  context: Context,
  version: string,
  status: "open" | "archived",
  dryRun: boolean,
): Promise<ChangedRelease> {
  const target = await resolveRelease(context, version);
  const release = await requireRelease(context.api, target);
  if (dryRun) return { ...release, status, dryRun, org: target.org };
  const projects = release.projects.map(({ slug }) => slug);
  const changed = await postRelease(context.api, target, { projects, status });
  if ((changed.status ?? "open") === status) return changed;
  throw new CliError(
    "api_error",
    `The server took the request, but ${target.version} is still not ${status}.`,
    "It may be one that cannot archive releases.",
  );
}
