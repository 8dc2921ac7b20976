// Gathers what an engineer would before fixing an issue. Whatever does not depend on the event goes out with it.

import { type Event, findIssueEvent, listCommitters } from "../api/events.ts";
import { findIssue, type Issue, type IssueTag, listIssueTags } from "../api/issues.ts";
import { listLogs } from "../api/logs.ts";
import { windowBetween } from "../api/sampling.ts";
import { findTrace } from "../api/traces.ts";
import { CliError } from "../base/errors.ts";
import type { Context } from "../command/context.ts";
import { type Checkout, openCheckout } from "../git/checkout.ts";
import { type ResolvedIssue, unknownIssue } from "../resolve/issue.ts";
import { locateIssue } from "../resolve/locate-issue.ts";
import { harmlessData } from "../terminal/harmless.ts";
import { parseTime } from "../terminal/values.ts";
import { DEFAULT_BUDGET, fitBudget } from "./budget.ts";
import { suspectsOf } from "./commits.ts";
import { fieldsOf, textOf, withoutEmpty, withoutEscapeCodes } from "./entries.ts";
import type { Evidence } from "./evidence-result.ts";
import { historyOf } from "./history.ts";
import { markLocalFrames } from "./local-paths.ts";
import { chosenEvent, missingEvent, namesEvent } from "./named-event.ts";
import { formatPage, NOTICE } from "./page.ts";
import { type Reading, readEvent } from "./reading.ts";
import { isTelling, logRowOf, spanRowsOf, spreadOf } from "./surroundings.ts";
import { withhold } from "./withhold.ts";

const MOST_LOGS = 50;
const [LOGS_BEFORE, LOGS_AFTER] = [3_600_000, 60_000];

/** Notes why a part could not be had, in the place of failing. */
function createAttempts({ signal }: Context) {
  const unavailable = new Map<string, string>();
  async function attempt<T>(what: string, request: Promise<T>): Promise<T | undefined> {
    unavailable.delete(what);
    try {
      return await request;
    } catch (error) {
      signal.throwIfAborted();
      if (!(error instanceof CliError)) throw error;
      unavailable.set(what, `${what}: ${error.message}`);
      return undefined;
    }
  }
  return { attempt, unavailable };
}

const [EVENT, TAGS] = ["The event", "The tags of the other events"];

type Start = ReturnType<typeof createAttempts> & {
  org: string;
  issue: Issue;
  checkout: Checkout;
  event: Event | undefined;
  tags: IssueTag[] | undefined;
};

function summaryOf(issue: Issue): Evidence["issue"] {
  const { id, shortId, title, culprit, platform, issueType, level, status, substatus } = issue;
  const { count, userCount, firstSeen, lastSeen, permalink } = issue;
  const [firstRelease, lastRelease] = [issue.firstRelease, issue.lastRelease].map((each) =>
    textOf(fieldsOf(each).version),
  );
  const what = {
    shortId,
    culprit,
    project: issue.project?.slug,
    platform,
    issueType,
    level,
    status,
    substatus,
  };
  const when = { count, userCount, firstSeen, lastSeen, firstRelease, lastRelease, permalink };
  return { id, title, ...withoutEmpty({ ...what, ...when }) };
}

/** A fix needs to know what kind of user it was, but not who. */
function anonymous(reading: Reading): Reading {
  const { email, username, name, ip_address, geo, ...user } = reading.user;
  const keys = reading.tags.map(([key]) => key);
  return { ...reading, user, tags: reading.tags.filter(([key]) => isTelling(key, keys)) };
}

/** One round trip, during which the checkout is read. */
async function gatherAround(context: Context, { org, checkout, attempt }: Start, event: Event) {
  const { api } = context;
  const traceId = event.contexts?.trace?.trace_id;
  const time = parseTime(event.dateCreated ?? "");
  const range = time ? windowBetween(time - LOGS_BEFORE, time + LOGS_AFTER) : { statsPeriod: "14d" };
  const [trace, logs, committers, history] = await Promise.all([
    traceId
      ? attempt("The trace", findTrace(api, org, traceId, { timestamp: event.dateCreated }))
      : undefined,
    traceId
      ? attempt("The logs", listLogs(api, org, { traceId, range, sort: "newest", limit: MOST_LOGS }))
      : undefined,
    attempt("The suspect commit", listCommitters(api, org, event)),
    markLocalFrames(context, checkout, event).then(() => historyOf(context, checkout, event)),
  ]);
  return {
    history,
    suspectCommits: suspectsOf(committers ?? []),
    trace: spanRowsOf(trace?.spans ?? [], event),
    logs: (logs?.data ?? []).map((log) => logRowOf(log, event)).reverse(),
    dropped: logs?.hasMore ? [`logs before the last ${MOST_LOGS}`] : [],
  };
}

async function gather(context: Context, start: Start): Promise<Evidence> {
  const { org, issue, event, tags, unavailable } = start;
  const around = event && (await gatherAround(context, start, event));
  if (!event && !unavailable.has(EVENT))
    unavailable.set(EVENT, `${EVENT}: Sentry no longer has one for this issue.`);
  // A colour code between a name and its value would hide that the value is a credential.
  const clean = <T>(data: T) => withhold(withoutEscapeCodes(data));
  const { history = null, suspectCommits = [], trace = [], logs = [], dropped = [] } = clean(around) ?? {};
  return harmlessData({
    notice: NOTICE,
    org,
    issue: clean(summaryOf(issue)),
    event: event ? anonymous(readEvent(clean(event))) : null,
    history,
    suspectCommits,
    tags: withoutEscapeCodes(spreadOf(tags ?? [])),
    trace,
    logs,
    unavailable: [...unavailable.values()].map(context.maskTokens).sort(),
    dropped,
  });
}

/** Two round trips where the org is known: the issue, its event and its tags together, then the rest. */
export async function gatherEvidence(context: Context, reference: string): Promise<Evidence> {
  const { api } = context;
  const attempts = createAttempts(context);
  const { id, issue: known, ...target } = await locateIssue(context, reference);
  const { org } = target;
  const askBy = (name: string) =>
    Promise.all([
      attempts.attempt(EVENT, findIssueEvent(api, org, name, target)),
      attempts.attempt(TAGS, listIssueTags(api, org, name)),
    ]);
  const [issue, first, checkout] = await Promise.all([
    known ?? findIssue(api, org, id),
    askBy(id),
    openCheckout(context),
  ]);
  if (!issue) throw unknownIssue({ org, id });
  const isAbsent = (event: Event | undefined) => !event && !attempts.unavailable.has(EVENT);
  // Not every server is known to take a short id on these paths.
  const [event, tags] = isAbsent(first[0]) && id !== issue.id ? await askBy(issue.id) : first;
  if (isAbsent(event) && namesEvent(target)) throw missingEvent({ ...target, issue });
  return gather(context, { ...attempts, org, issue, checkout, event, tags });
}

/** The page of `issue context`, for a model of our own. It fails if the event cannot be read, before any is paid. */
export async function evidencePage(
  context: Context,
  task: ResolvedIssue & { checkout: Checkout },
): Promise<{ page: string; eventId?: string }> {
  const attempts = createAttempts(context);
  const [event, tags] = await Promise.all([
    chosenEvent(context.api, task),
    attempts.attempt(TAGS, listIssueTags(context.api, task.org, task.issue.id)),
  ]);
  const evidence = await gather(context, { ...attempts, ...task, event, tags });
  return { page: formatPage(fitBudget(evidence, DEFAULT_BUDGET, formatPage)), eventId: event?.eventID };
}
