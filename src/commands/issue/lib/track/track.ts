// Follows each fix from the checkout's history to production. Requests and git work grow with the fixes, or with
// the releases, but never with both.

import { countErrorsByHour, isError } from "../../../../lib/api/issue-counts.ts";
import type { Issue } from "../../../../lib/api/issues.ts";
import { readErrorOutcomes } from "../../../../lib/api/outcomes.ts";
import { readRequests, readSessions, type Traffic } from "../../../../lib/api/traffic.ts";
import { CliError } from "../../../../lib/base/errors.ts";
import { inParallel } from "../../../../lib/base/parallel.ts";
import { HOUR, parseDuration, type TimeRange } from "../../../../lib/base/time.ts";
import type { Context } from "../../../../lib/command/context.ts";
import { lastStep, openRecords, recordName, rejectionOf } from "../../../../lib/fix/record.ts";
import { forgeOf } from "../../../../lib/forge/forge.ts";
import { type Checkout, openCheckout } from "../../../../lib/git/checkout.ts";
import type { GraphCommit } from "../../../../lib/git/commit-graph.ts";
import { remoteAddress, shallowEdge } from "../../../../lib/git/log.ts";
import { noRepository } from "../../../../lib/git/refusal.ts";
import { requestNumberIn } from "./commit-messages.ts";
import {
  commitsNaming,
  type Fix,
  fixesOf,
  fixFrom,
  groupedBy,
  type History,
  readHistory,
  revertedOf,
} from "./history.ts";
import { type Links, readLinks, requestUrlOf } from "./links.ts";
import { newIssuesOf } from "./new-issues.ts";
import { AT_ONCE, ifAvailable, RETENTION, type Scope, type Shipped, shipmentsOf } from "./releases.ts";
import { nameOf, type Tracked, UNRELEASED } from "./result.ts";
import { selectIssues } from "./select.ts";
import { BASELINE_HOURS } from "./silence.ts";
import { unmergedStage } from "./unmerged.ts";
import { type Series, startOfHour, type Verdict, verdictOf } from "./verdict.ts";

export type TrackOptions = {
  /** Issues, or one target. */
  words: readonly string[];
  period: TimeRange;
  environments: readonly string[];
  release?: string;
};

/** What needs a person comes first. */
const ORDER: ReadonlyArray<Tracked["stage"]> = [
  "regressed",
  "confirmed",
  "released",
  "merged",
  "proposed",
  "rejected",
];

function boundsOf(period: TimeRange, now: number): { start: number; end: number } {
  const open = Number.POSITIVE_INFINITY;
  if ("period" in period) return { start: now - parseDuration(period.period, "--period"), end: open };
  const end = period.end ? Date.parse(period.end) : open;
  return { start: period.start ? Date.parse(period.start) : Math.min(end, now) - RETENTION, end };
}

/** Fails where the history cannot be read, so that a check never passes for lack of data. */
async function openHistory(context: Context, checkout: Checkout, start: number): Promise<History> {
  if (!checkout.isGit)
    throw await noRepository(
      context,
      checkout,
      `${checkout.root} is not a git checkout.`,
      "Run this in the project's repository: fixes are found by their commits.",
    );
  const [history, edge] = await Promise.all([
    readHistory(context, checkout.root, start),
    shallowEdge(context, checkout.root),
  ]);
  if (history.graph.some(({ id, committed }) => edge.includes(id) && committed >= start))
    throw new CliError(
      "configuration",
      "This clone is shallow, and lacks the commits of the period.",
      "Run `git fetch --unshallow --tags`. In CI, set `fetch-depth: 0` or `GIT_DEPTH: 0`.",
    );
  return history;
}

/**
 * Two requests for each fix: this is the second, after its events by release. The traffic and the outcomes are read
 * once for a project.
 */
async function readSeries(
  context: Context,
  scope: Scope,
  released: readonly Shipped[],
): Promise<(shipped: Shipped) => Series> {
  const { api } = context;
  const now = context.now();
  const windowOf = (group: readonly Shipped[]) => {
    const first = Math.min(now, ...group.flatMap(({ holders }) => holders[0]?.time ?? []));
    const start = startOfHour(Math.max(first - BASELINE_HOURS * HOUR, now - RETENTION));
    return { org: scope.org, environments: scope.environments, start, end: startOfHour(now) + HOUR };
  };
  const traffic = new Map<string, Traffic | undefined>();
  const series = new Map<Shipped, Map<number, number> | undefined>();
  const projectOf = ({ fix }: Shipped) => fix.issue.project?.id ?? "";
  const projects = groupedBy(released, (each) => [projectOf(each)]);
  const outcomes = new Map<string, ReturnType<Series["outcomes"]>>();
  function outcomesOf(project: string) {
    const query = { ...windowOf(projects.get(project) ?? []), project };
    const reading = outcomes.get(project) ?? ifAvailable(readErrorOutcomes(api, query));
    outcomes.set(project, reading);
    return reading;
  }
  await Promise.all([
    inParallel([...projects], AT_ONCE, async ([project, group]) => {
      const query = { ...windowOf(group), project };
      traffic.set(
        project,
        (await ifAvailable(readSessions(api, query))) ?? (await ifAvailable(readRequests(api, query))),
      );
    }),
    inParallel(
      released.filter(({ fix }) => isError(fix.issue)),
      AT_ONCE,
      async (shipped) => {
        series.set(
          shipped,
          await ifAvailable(countErrorsByHour(api, shipped.fix.issue, windowOf([shipped]))),
        );
      },
    ),
  ]);
  return (shipped) => ({
    eventsByHour: series.get(shipped),
    traffic: traffic.get(projectOf(shipped)),
    outcomes: () => outcomesOf(projectOf(shipped)),
  });
}

async function trackMerged(
  context: Context,
  checkout: Checkout,
  history: History,
  scope: Scope,
  fixes: readonly Fix[],
) {
  const { shipments, commits } = await shipmentsOf(context, history, scope, fixes);
  const { release } = scope;
  if (release && fixes.length > 0 && !commits.has(release))
    throw new CliError(
      "not_found",
      `No commit here is known to be the release "${release}".`,
      "Run `git fetch --tags`. A release is matched by its commits in Sentry, or by a commit or tag in its name.",
    );
  // A release of several repositories may be named after another repository's commit. Then only Sentry knows that it
  // has ours.
  await inParallel(
    shipments.filter(({ holders }) => holders.length === 0 && !release),
    AT_ONCE,
    async (shipped) => {
      const links = await readLinks(context.api, scope.org, shipped.fix.issue);
      shipped.holders = links
        .releasesOf(shipped.fix.commit.id)
        .filter(({ version }) => !commits.has(version));
    },
  );
  const wanted = shipments.filter(
    ({ holders }) => !release || holders.some(({ version }) => version === release),
  );
  const released = wanted.filter(({ holders }) => holders.length > 0);
  const [seriesOf, newIssues] = await Promise.all([
    readSeries(context, scope, released),
    newIssuesOf(context, checkout, scope, released),
  ]);
  const now = context.now();
  const verdicts: Array<Verdict & { fix: Fix }> = [];
  await inParallel(wanted, AT_ONCE, async (shipped) => {
    const { fix } = shipped;
    const measured = { ...seriesOf(shipped), newIssues: newIssues.get(fix.issue.id) ?? [], release, now };
    verdicts.push({ fix, ...(await verdictOf(shipped, measured)) });
  });
  return verdicts;
}

/** Sentry links a request by its body too, and a squash may leave that out. */
function fixOfRequest(history: History, issue: Issue, { request }: Links): Fix | undefined {
  if (request?.state !== "merged") return undefined;
  const commit = history.graph.findLast(
    ({ id, message }) => history.mergedBy.has(id) && requestNumberIn(message) === request.number,
  );
  return commit && fixFrom(history, issue, commit);
}

/** One row for each issue, about its latest fix. `unfixed` are the named issues that have none. */
export async function trackFixes(
  context: Context,
  options: TrackOptions,
): Promise<{ rows: Tracked[]; unfixed: string[] }> {
  const { words, environments, release } = options;
  const { start, end } = boundsOf(options.period, context.now());
  const checkout = await openCheckout(context);
  const history = await openHistory(context, checkout, start);
  const records = openRecords(context, checkout);
  // No commit names a fix any more once its branch is gone.
  const recorded = records.names().filter((name) => {
    const { step, at = "" } = lastStep(records.read(name)) ?? {};
    return step === "rejected" && Date.parse(at) >= start && Date.parse(at) <= end;
  });
  const isInPeriod = (commit: GraphCommit) => {
    const { committed } = history.mergedBy.get(commit.id) ?? commit;
    return committed >= start && committed <= end;
  };
  const names = [...history.naming].flatMap(([name, commits]) => (commits.some(isInPeriod) ? name : []));
  const [{ org, issues, areNamed }, address] = await Promise.all([
    selectIssues(context, words, [...new Set([...names, ...recorded])]),
    remoteAddress(context, checkout.root, "origin"),
  ]);
  const forge = forgeOf(address ? [address] : [], context.env);
  const latest = issues.map((issue) => ({
    issue,
    fix: fixesOf(history, issue).find(({ commit }) => isInPeriod(commit)),
  }));
  const isReverted = revertedOf(
    history,
    latest.flatMap(({ fix }) => fix ?? []),
  );

  const rows = new Map<Issue, Omit<Tracked, "issue" | "title">>();
  const merged: Fix[] = [];
  await inParallel(latest, AT_ONCE, async ({ issue, fix }) => {
    // A release may still hold what the default branch has reverted since.
    if (fix && (release || !isReverted(fix))) return void merged.push(fix);
    // A branch that was kept after a squash merge is older than the squashed commit, and is no new proposal.
    const after = Math.max(0, ...fixesOf(history, issue).map(({ merge }) => merge.committed));
    const proposal = commitsNaming(history, issue).findLast(
      (commit) => !history.mergedBy.has(commit.id) && isInPeriod(commit) && commit.authored > after,
    );
    if (fix && !proposal) {
      const commit = { commit: fix.commit.id, pr_url: requestUrlOf(fix, forge) };
      return void rows.set(issue, {
        ...UNRELEASED,
        ...commit,
        stage: "rejected",
        reason: "It was reverted.",
      });
    }
    const links = await readLinks(context.api, org, issue);
    // If the issue had an earlier fix, a merged pull request belongs to that one.
    const request = after > 0 && links.request?.state === "merged" ? undefined : links.request;
    const squashed = request && fixOfRequest(history, issue, links);
    if (squashed) return void merged.push(squashed);
    const stage = unmergedStage(history, {
      proposal,
      request,
      rejection: rejectionOf(records.read(recordName(issue))),
    });
    if (stage && !release)
      rows.set(issue, {
        ...UNRELEASED,
        ...stage,
        commit: proposal?.id ?? null,
        pr_url: request?.url ?? null,
      });
  });
  const scope = { org, environments, release };
  for (const { fix, ...verdict } of await trackMerged(context, checkout, history, scope, merged))
    rows.set(fix.issue, { ...verdict, commit: fix.commit.id, pr_url: requestUrlOf(fix, forge) });

  const tracked = issues.flatMap((issue): Tracked[] => {
    const row = rows.get(issue);
    if (!row) return [];
    const { stage, commit, pr_url, ...rest } = row;
    return [{ issue: nameOf(issue), title: issue.title, stage, commit, pr_url, ...rest }];
  });
  return {
    rows: tracked.sort((a, b) => ORDER.indexOf(a.stage) - ORDER.indexOf(b.stage)),
    unfixed: areNamed ? issues.filter((issue) => !rows.has(issue)).map(nameOf) : [],
  };
}
