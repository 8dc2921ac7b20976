import { orgPageUrl } from "../account/site.ts";
import { inOrg } from "../api/organizations.ts";
import { ONLY_A_SAMPLE } from "../api/sampling.ts";
import { explainRefusal } from "../api/search.ts";
import { readTrace, type Trace } from "../api/traces.ts";
import { CliError } from "../base/errors.ts";
import type { Context } from "../command/context.ts";
import { arg, optionalArg } from "../command/parameters.ts";
import { openInBrowser } from "../terminal/browser.ts";
import { readId, requireId } from "./ids.ts";
import { resolveOrg, resolveScope, type Scope } from "./scope.ts";
import { splitScopedId } from "./target.ts";
import { parseSentryUrl } from "./url.ts";

export const traceArg = arg("trace", "A trace id, org/id, org/project/id or a URL");

export const ownerArg = optionalArg("org/project", "Where to look; detected if left out");

export const targetOrTraceArgs = [
  optionalArg("org/project", "org/project, org/, a project, a trace id or a URL; detected if left out"),
  optionalArg("trace", "A trace id, after the target in which to look for it"),
] as const;

type TraceRef = { org: string; traceId: string };

/** A trace crosses projects, so only its org matters. `owner` is for a reference that names none. */
export async function resolveTrace(context: Context, reference: string, owner?: string): Promise<TraceRef> {
  const { target = owner, id } = splitScopedId(reference, "traceId");
  const traceId = requireId(id, "trace");
  return { org: await resolveOrg(context, target), traceId };
}

/** For the lists that take either projects or one trace. */
export async function resolveScopeOrTrace(
  context: Context,
  argument: string | undefined,
  trace: string | undefined,
): Promise<Scope & { traceId?: string }> {
  if (trace !== undefined) return { ...(await resolveTrace(context, trace, argument)), projects: [] };
  if (argument === undefined) return resolveScope(context, argument);
  const url = parseSentryUrl(argument);
  const namesTrace = url ? url.traceId : readId(splitScopedId(argument, "traceId").id, "trace");
  return namesTrace
    ? { ...(await resolveTrace(context, argument)), projects: [] }
    : resolveScope(context, argument);
}

export async function requireTrace({ api }: Context, { org, traceId }: TraceRef): Promise<Trace> {
  const trace = await explainRefusal(api, inOrg(api, org, readTrace(api, org, traceId)));
  if (trace) return trace;
  throw new CliError(
    "not_found",
    `There is no trace ${traceId} in ${org} in the last 90 days.`,
    `It may have been dropped by sampling, or belong to another organization. ${ONLY_A_SAMPLE} \`sentry trace list ${org}/\` shows recent ones.`,
  );
}

export async function openTrace(context: Context, { org, traceId }: TraceRef): Promise<string> {
  const { url } = await context.api.site();
  return openInBrowser(context, orgPageUrl(url, org, `/explore/traces/trace/${traceId}/`));
}
