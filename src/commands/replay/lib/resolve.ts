import { orgPageUrl } from "../../../lib/account/site.ts";
import { findReplay, type Replay, replayIdOfTrace } from "../../../lib/api/replays.ts";
import { searchProjects } from "../../../lib/api/search.ts";
import { CliError } from "../../../lib/base/errors.ts";
import type { Context } from "../../../lib/command/context.ts";
import { arg } from "../../../lib/command/parameters.ts";
import { requireId } from "../../../lib/resolve/ids.ts";
import { resolveOrg } from "../../../lib/resolve/scope.ts";
import { splitScopedId } from "../../../lib/resolve/target.ts";
import { parseSentryUrl } from "../../../lib/resolve/url.ts";

export const replayArg = arg(
  "replay",
  "The id of a replay or of a trace in it, org/id, org/project/id or a URL",
);

async function replayOfTrace({ api }: Context, org: string, traceId: string): Promise<Replay | undefined> {
  const id = await searchProjects(api, { org, projects: [] }, () => replayIdOfTrace(api, org, traceId));
  return id === undefined ? undefined : findReplay(api, org, id);
}

/** The ids of replays and of traces look alike, so an unknown one is tried as a trace's. */
export async function resolveReplay(
  context: Context,
  owner: string | undefined,
  reference: string,
): Promise<{ org: string; replay: Replay; url: string }> {
  const { api } = context;
  const page = parseSentryUrl(reference);
  const named = splitScopedId(reference, page?.traceId && !page.replayId ? "traceId" : "replayId");
  const id = requireId(named.id, "replay");
  const org = await resolveOrg(context, named.target ?? owner);
  const replay = (await findReplay(api, org, id)) ?? (await replayOfTrace(context, org, id));
  if (replay)
    return { org, replay, url: orgPageUrl((await api.site()).url, org, `/explore/replays/${replay.id}/`) };
  throw new CliError(
    "not_found",
    `There is no replay ${id} in ${org}, and none has a trace of that id.`,
    `Replays expire, and an event may name one that was not sampled. \`sentry replay list ${org}/\` shows recent ones.`,
  );
}
