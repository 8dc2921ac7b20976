// Gathers what an engineer would before fixing an issue. Whatever does not depend on the event goes out with it.

import { type Event, findIssueEvent, type ListedEvent, listCommitters } from "../api/events.ts";
import { type IssueTag, listIssueTags } from "../api/issue-tags.ts";
import { findIssue, type Issue } from "../api/issues.ts";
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
import { fieldsOf, mapStrings, textOf, withoutEmpty, withoutEscapeCodes } from "./entries.ts";
import { type Evidence, NOTICE } from "./evidence-result.ts";
import { addMissingSource, placeEvaluatedFrames } from "./frame-source.ts";
import { historyOf } from "./history.ts";
import { suspectsOf } from "./issue-facts.ts";
import { markLocalFrames } from "./local-paths.ts";
import { groupByMessage, sampleEvents, shareOf, wordingOf } from "./messages.ts";
import { formatPage } from "./page.ts";
import { type Reading, readEvent } from "./reading.ts";
import { chosenEvent, missingEvent, namesEvent } from "./references.ts";
import { isTelling, logRowOf, spanRowsOf, spreadOf } from "./related.ts";
import { standInsFor } from "./stand-ins.ts";
import { withhold } from "./withhold.ts";
import { withholdInText } from "./withhold-text.ts";

const MAX_LOGS = 50;
const MAX_OTHER_MESSAGES = 4;
const [LOGS_BEFORE, LOGS_AFTER] = [3_600_000, 60_000];

/** Runs optional requests. A failure is recorded in `unavailable`, and is not thrown. */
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

const [EVENT, TAGS, MESSAGES] = [
  "The event",
  "The tags of the other events",
  "The messages of the other events",
];

type Start = ReturnType<typeof createAttempts> & {
  org: string;
  issue: Issue;
  checkout: Checkout;
  event: Event | undefined;
  tags: IssueTag[] | undefined;
  sample: ListedEvent[] | undefined;
  personalData?: boolean;
  notes?: readonly string[];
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

/** A colour code between a name and its value would hide that the value is a credential. */
export const cleaned = <T>(data: T): T => withhold(withoutEscapeCodes(data));

/** `harmless` would take the carriage return out of a CRLF, and in a value that may be the bug. */
const withReturns = <T>(data: T): T => mapStrings(data, (text) => text.replaceAll("\r", "␍"));

export function readingFor(event: Event, personalData = false): Reading {
  const reading = readEvent(event);
  const { stacks, extra, contexts, request } = reading;
  // Sentry works the place out from the IP address, so no bug lies in it.
  const { geo, ...user } = reading.user;
  const keys = reading.tags.map(([key]) => key);
  return {
    ...reading,
    ...withReturns({ extra, contexts, request }),
    stacks: stacks.map((stack) => ({
      ...stack,
      frames: stack.frames.map((frame) => (frame.vars ? { ...frame, vars: withReturns(frame.vars) } : frame)),
    })),
    user: personalData ? reading.user : user,
    tags: reading.tags.filter(([key]) => isTelling(key, keys)),
  };
}

async function readCheckout(context: Context, checkout: Checkout, event: Event) {
  placeEvaluatedFrames(event);
  await markLocalFrames(context, checkout, event);
  // The history comes first, as it must compare the checkout with the event's own source, not with source that we
  // added.
  const history = await historyOf(context, checkout, event);
  await addMissingSource(context, checkout.root, event, history?.releaseCommit);
  return history;
}

/** One event of each other message. A title may quote a person, whom only the whole event shows to be one. */
async function readExamples(context: Context, { org, issue, checkout, sample = [] }: Start, event: Event) {
  const groups = groupByMessage(sample.filter((each) => wordingOf(each) !== wordingOf(event)));
  const found = await Promise.all(
    groups
      .slice(0, MAX_OTHER_MESSAGES)
      .map(([{ eventID }]) => findIssueEvent(context.api, org, issue.id, { eventId: eventID })),
  );
  const examples = found.flatMap((example) => example ?? []);
  for (const example of examples) await markLocalFrames(context, checkout, example);
  return examples;
}

/** One round trip, during which the checkout is read. */
async function gatherAround(context: Context, start: Start, event: Event) {
  const { org, checkout, attempt } = start;
  const { api } = context;
  const traceId = event.contexts?.trace?.trace_id;
  const time = parseTime(event.dateCreated ?? "");
  const range = time ? windowBetween(time - LOGS_BEFORE, time + LOGS_AFTER) : { statsPeriod: "14d" };
  const [trace, logs, committers, history, examples] = await Promise.all([
    traceId
      ? attempt("The trace", findTrace(api, org, traceId, { timestamp: event.dateCreated }))
      : undefined,
    traceId
      ? attempt("The logs", listLogs(api, org, { traceId, range, sort: "newest", limit: MAX_LOGS }))
      : undefined,
    attempt("The suspect commit", listCommitters(api, org, event)),
    readCheckout(context, checkout, event),
    start.sample && attempt(MESSAGES, readExamples(context, start, event)),
  ]);
  return {
    examples: examples ?? [],
    history,
    suspectCommits: suspectsOf(committers ?? []),
    trace: spanRowsOf(trace?.spans ?? [], event),
    logs: (logs?.data ?? []).map((log) => logRowOf(log, event)).reverse(),
    dropped: logs?.hasMore ? [`logs before the last ${MAX_LOGS}`] : [],
  };
}

async function gather(context: Context, start: Start): Promise<Evidence> {
  const { org, unavailable, sample = [], personalData = false } = start;
  const around = start.event && (await gatherAround(context, start, start.event));
  if (!start.event && !unavailable.has(EVENT))
    unavailable.set(EVENT, `${EVENT}: Sentry no longer has one for this issue.`);
  const {
    examples = [],
    history = null,
    suspectCommits = [],
    trace = [],
    logs = [],
    dropped = [],
  } = cleaned(around) ?? {};
  const event = cleaned(start.event);
  const shares =
    event && examples.length > 0 ? [event, ...examples].map((each) => shareOf(each, event, sample)) : [];
  const told = {
    // The issue's title is that of its latest event, whose people are unknown when another is shown.
    issue: cleaned(summaryOf({ ...start.issue, title: event?.title || start.issue.title })),
    event: event ? readingFor(event, personalData) : null,
    messages: shares.sort((a, b) => b.count - a.count),
    earlierFixes: (start.notes ?? []).map((note) => withholdInText(note, "explanation")),
    tags: withoutEscapeCodes(spreadOf(start.tags ?? [])),
    trace,
    logs,
  };
  const standIns = standInsFor(context.api, start.issue.id, personalData);
  const tagValues = told.tags.flatMap(({ key, values }) => values.map(({ value }) => ({ key, value })));
  standIns.learn([event, examples, tagValues, told.issue.title, told.earlierFixes, trace, logs]);
  const { issue, ...rest } = standIns.replace(told);
  return harmlessData({
    notice: NOTICE,
    personalData,
    org,
    issue: { ...told.issue, title: issue.title, ...(issue.culprit && { culprit: issue.culprit }) },
    ...rest,
    history,
    suspectCommits,
    unavailable: [...unavailable.values()].map(context.maskTokens).sort(),
    dropped,
  });
}

type Options = {
  /** Leaves people's data as it is. */
  personalData?: boolean;
  /** A line for each earlier fix of the issue, and how it fared. */
  earlierFixes?: (issue: Issue, checkout: Checkout, org: string) => Promise<string[]>;
};

/** Two round trips where the org is known: the issue, its event, its tags and its messages together, then the rest. */
export async function gatherEvidence(
  context: Context,
  reference: string,
  { personalData, earlierFixes }: Options = {},
): Promise<Evidence> {
  const { api } = context;
  const attempts = createAttempts(context);
  const { id, issue: known, ...target } = await locateIssue(context, reference);
  const { org } = target;
  const askBy = (name: string) =>
    Promise.all([
      attempts.attempt(EVENT, findIssueEvent(api, org, name, target)),
      attempts.attempt(TAGS, listIssueTags(api, org, name)),
      attempts.attempt(MESSAGES, sampleEvents(api, org, name)),
    ]);
  const [issue, first, checkout] = await Promise.all([
    known ?? findIssue(api, org, id),
    askBy(id),
    openCheckout(context),
  ]);
  if (!issue) throw unknownIssue({ org, id });
  const isAbsent = (event: Event | undefined) => !event && !attempts.unavailable.has(EVENT);
  // Not every server is known to take a short id on these paths.
  const [event, tags, sample] = isAbsent(first[0]) && id !== issue.id ? await askBy(issue.id) : first;
  if (isAbsent(event) && namesEvent(target)) throw missingEvent({ ...target, issue });
  const notes = earlierFixes && (await attempts.attempt("Earlier fixes", earlierFixes(issue, checkout, org)));
  return gather(context, { ...attempts, org, issue, checkout, event, tags, sample, personalData, notes });
}

/** The page of `issue context`, for a model of our own. It fails if the event cannot be read, before any is paid. */
export async function evidencePage(
  context: Context,
  task: ResolvedIssue & { checkout: Checkout; personalData?: boolean; notes?: string[] },
): Promise<{ page: string; eventId?: string }> {
  const attempts = createAttempts(context);
  const [event, tags, sample] = await Promise.all([
    chosenEvent(context.api, task),
    attempts.attempt(TAGS, listIssueTags(context.api, task.org, task.issue.id)),
    attempts.attempt(MESSAGES, sampleEvents(context.api, task.org, task.issue.id)),
  ]);
  const evidence = await gather(context, { ...attempts, ...task, event, tags, sample });
  return { page: formatPage(fitBudget(evidence, DEFAULT_BUDGET, formatPage)), eventId: event?.eventID };
}
