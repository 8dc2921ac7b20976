import { orgPageUrl } from "../../../lib/account/site.ts";
import { findReplay, listReplays, type Replay, replayIdOfTrace } from "../../../lib/api/replays.ts";
import { searchProjects } from "../../../lib/api/search.ts";
import { CliError } from "../../../lib/base/errors.ts";
import type { Context } from "../../../lib/command/context.ts";
import { arg } from "../../../lib/command/parameters.ts";
import { requireId } from "../../../lib/resolve/ids.ts";
import { resolveOrg, resolveScope } from "../../../lib/resolve/scope.ts";
import { scopeName } from "../../../lib/resolve/search.ts";
import { splitScopedId } from "../../../lib/resolve/target.ts";
import { parseSentryUrl } from "../../../lib/resolve/url.ts";

export const replayArg = arg(
  "replay",
  "The id of a replay or of a trace in it, org/id, org/project/id, @latest or a URL",
);

async function replayOfTrace({ api }: Context, org: string, traceId: string): Promise<Replay | undefined> {
  const id = await searchProjects(api, { org, projects: [] }, () => replayIdOfTrace(api, org, traceId));
  return id === undefined ? undefined : findReplay(api, org, id);
}

async function latestId(context: Context, target: string | undefined): Promise<{ org: string; id: string }> {
  const { api } = context;
  const scope = await resolveScope(context, target);
  const search = { sort: "-started_at", range: { statsPeriod: "90d" }, fields: ["id"], limit: 1 };
  const { data } = await searchProjects(api, scope, (projects) =>
    listReplays(api, scope.org, { ...search, projects }),
  );
  if (data[0]) return { org: scope.org, id: data[0].id };
  throw new CliError(
    "not_found",
    `There is no replay in ${scopeName(scope)}.`,
    "Check that the SDK has the replay integration.",
  );
}

async function namedId(context: Context, owner: string | undefined, reference: string) {
  const [isLatest, target] = /^(.+\/)?@latest$/.exec(reference) ?? [];
  if (isLatest) return latestId(context, target?.replace(/(?<=\/.+)\/$/, "") ?? owner);
  const page = parseSentryUrl(reference);
  const named = splitScopedId(reference, page?.traceId && !page.replayId ? "traceId" : "replayId");
  const id = requireId(named.id, "replay");
  return { org: await resolveOrg(context, named.target ?? owner), id };
}

/** The ids of replays and of traces look alike, so an unknown one is tried as a trace's. */
export async function resolveReplay(
  context: Context,
  owner: string | undefined,
  reference: string,
): Promise<{ org: string; replay: Replay; url: string }> {
  const { api } = context;
  const { org, id } = await namedId(context, owner, reference);
  const replay = (await findReplay(api, org, id)) ?? (await replayOfTrace(context, org, id));
  if (replay)
    return { org, replay, url: orgPageUrl((await api.site()).url, org, `/explore/replays/${replay.id}/`) };
  throw new CliError(
    "not_found",
    `There is no replay ${id} in ${org}, and none has a trace of that id.`,
    `Replays expire, and an event may name one that was not sampled. \`sentry replay list ${org}/\` shows recent ones.`,
  );
}
