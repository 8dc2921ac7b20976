import * as z from "zod/mini";
import { orgPageUrl } from "../../lib/account/site.ts";
import { LogDetails, nanosecondsOf } from "../../lib/api/logs.ts";
import { ONLY_A_SAMPLE } from "../../lib/api/sampling.ts";
import { searchProjects } from "../../lib/api/search.ts";
import { findAttributes } from "../../lib/api/trace-items.ts";
import { CliError } from "../../lib/base/errors.ts";
import { buildCommand } from "../../lib/command/command.ts";
import type { Context } from "../../lib/command/context.ts";
import { freshFlag, webFlag } from "../../lib/command/flags.ts";
import { variadicArg } from "../../lib/command/parameters.ts";
import { readId, requireId } from "../../lib/resolve/ids.ts";
import { resolveOrg } from "../../lib/resolve/scope.ts";
import { splitScopedId } from "../../lib/resolve/target.ts";
import { ownerArg } from "../../lib/resolve/trace.ts";
import { parseSentryUrl } from "../../lib/resolve/url.ts";
import { openInBrowser } from "../../lib/terminal/browser.ts";
import { formatLogDetails } from "../../lib/trace/log-view.ts";
import { findLogs } from "./lib/find.ts";

/** The first of several words is the target, unless it names a log itself. */
function readArguments(first: string | undefined, rest: readonly string[]) {
  const url = first ? parseSentryUrl(first) : undefined;
  const isLog = first && (url ? url.logId : readId(splitScopedId(first, "logId").id, "log"));
  const references = (isLog ? [first, ...rest] : rest).map((each) => splitScopedId(each, "logId"));
  return {
    target: references.find(({ target }) => target)?.target ?? (isLog ? undefined : first),
    ids: [...new Set(references.map(({ id }) => requireId(id, "log")))],
  };
}

async function openLogs(context: Context, org: string, logs: readonly LogDetails[]): Promise<string> {
  const ids = logs.map(({ id }) => id);
  // Over 90 days the page would search a sample.
  const isOld = logs.some((log) => Number(nanosecondsOf(log)) / 1e6 < context.now() - 30 * 86_400_000);
  const query = `sentry.item_id:${ids.length === 1 ? ids[0] : `[${ids.join(",")}]`}`;
  const page = `/explore/logs/?${new URLSearchParams({ query, project: "-1", statsPeriod: isOld ? "90d" : "30d" })}`;
  return openInBrowser(context, orgPageUrl((await context.api.site()).url, org, page));
}

export default buildCommand({
  brief: "Show logs in full, with their attributes",
  examples: [
    "sentry log view 0b94c7e2a6d14f3b8c5e7a1d2f60b948",
    "sentry log view acme/shop 0b94c7e2a6d14f3b8c5e7a1d2f60b948 --json --fields message,attributes",
  ],
  access: "read",
  args: [ownerArg, variadicArg("id", "Log ids, org/id or URLs")],
  flags: { web: webFlag, fresh: freshFlag },
  output: {
    schema: z.array(LogDetails),
    human: formatLogDetails,
  },
  async run(context, flags, first, rest) {
    const { api } = context;
    const { target, ids } = readArguments(first, rest);
    const org = await resolveOrg(context, target);
    const rows = await searchProjects(api, { org, projects: [] }, () => findLogs(api, org, ids));
    const found = new Map(rows.map((log) => [log.id, log]));
    const logs = ids.flatMap((id) => found.get(id) ?? []);
    const missing = ids.filter((id) => !found.has(id));
    const notFound = new CliError(
      "not_found",
      `Sentry finds no log ${missing.join(" or ")} in ${org} in the last 90 days.`,
      `${ONLY_A_SAMPLE} Run \`sentry log list ${org}/\` to see recent ones.`,
    );
    if (logs.length === 0) throw notFound;
    const failure = missing.length > 0 ? notFound : undefined;
    if (flags.web) return { data: logs, failure, raw: "", hint: await openLogs(context, org, logs) };

    const detail = async (log: LogDetails) => {
      const item = { type: "logs", project: log.project, traceId: log.trace, id: log.id } as const;
      return { ...log, attributes: await findAttributes(api, org, item) };
    };
    const data = context.wants("attributes") ? await Promise.all(logs.map(detail)) : logs;
    const trace = logs[0]?.trace;
    return {
      data,
      failure,
      hint: trace ? `See its trace with \`sentry trace view ${org}/${trace}\`.` : undefined,
    };
  },
});
