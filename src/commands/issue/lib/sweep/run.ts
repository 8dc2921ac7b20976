// search → choose → fix each → publish.

import { setMaxListeners } from "node:events";
import { sumUsage } from "../../../../lib/agent/usage.ts";
import { createApi } from "../../../../lib/api/client/client.ts";
import { CliError, hasCode, interrupted } from "../../../../lib/base/errors.ts";
import { feedOf } from "../../../../lib/base/feed.ts";
import type { Result } from "../../../../lib/command/command.ts";
import type { Context } from "../../../../lib/command/context.ts";
import { identityOf } from "../../../../lib/git/commit.ts";
import { resolveScopes } from "../../../../lib/resolve/scope.ts";
import type { Scope } from "../../../../lib/resolve/search.ts";
import { checkAttemptFlags } from "../fix/flags.ts";
import { type FoundIssue, queryOf, searchIssues } from "../search/search.ts";
import { bill, choose } from "./choose.ts";
import type { SweepFlags } from "./flags.ts";
import { joinTwins } from "./join.ts";
import { assertCanRun, fixAll } from "./pool.ts";
import { publishAll } from "./publish.ts";
import type { Row, SweepEvent, SweepResult } from "./result.ts";
import { revisionsOf } from "./revise.ts";
import { planned, skipped } from "./rows.ts";
import { knownBranches, standingsOf } from "./standing.ts";
import { COSTS, checkEngine, costOf } from "./survey.ts";
import { openSweep, type Sweep } from "./sweep.ts";

/** A regression must not fall outside the limit. Servers without that filter have no such issues to give. */
async function findIssues(
  context: Context,
  flags: SweepFlags,
  scopes: Scope[],
  target?: string,
): Promise<FoundIssue[]> {
  const query = queryOf(flags.query, target);
  const { data, hasMore } = await searchIssues(context, scopes, { ...flags, query, cursor: undefined });
  const isSentry = data.some(({ substatus }) => substatus);
  if (!hasMore || !isSentry) return data;
  const more = await searchIssues(context, scopes, {
    ...flags,
    query: `${query ?? "is:unresolved"} is:regressed`,
    cursor: undefined,
  });
  return [...new Map([...more.data, ...data].map((issue) => [issue.id, issue])).values()].slice(
    0,
    flags.limit,
  );
}

async function sweepAll(
  sweep: Sweep,
  found: readonly FoundIssue[],
  org: string,
): Promise<Result<SweepResult>> {
  const { context, flags, policy, destination } = sweep;
  const rows = new Map<FoundIssue, Row>();
  const finish = (issue: FoundIssue, row: Row) => {
    rows.set(issue, row);
    sweep.emit({ type: "outcome", ...row });
  };
  const revisions = flags.revise && destination ? await revisionsOf(sweep, destination, org) : [];
  const others = found.filter(({ id }) => !revisions.some(({ issue }) => issue.id === id));
  const standings = [...revisions, ...(await standingsOf(sweep, others))];
  const costs = await Promise.all(standings.map((each) => ("row" in each ? each : costOf(sweep, each))));
  for (const each of costs)
    if ("row" in each) finish(each.issue, flags.dryRun ? { ...each.row, outcome: "skipped" } : each.row);

  const open = costs.filter((each) => "cost" in each);
  const isIdle = flags.dryRun || open.length === 0;
  if (!isIdle) await Promise.all([identityOf(context, sweep.checkout.root), assertCanRun(sweep)]);
  const chosen = isIdle ? [] : await choose(sweep, open, await checkEngine(sweep, open));
  for (const { issue, cost } of open.filter((each) => !chosen.includes(each)))
    finish(
      issue,
      flags.dryRun ? planned(policy, issue, COSTS[cost]) : skipped(policy, issue, "It was not chosen."),
    );
  const failure = chosen.length > 0 ? await fixAll(sweep, chosen, finish) : undefined;

  const done = standings.map(({ issue }) => ({ issue, row: rows.get(issue) as Row }));
  await joinTwins(sweep, done);
  const refusal =
    destination && !flags.dryRun ? await publishAll(sweep, destination, done, chosen) : undefined;
  // A shared branch has had a new commit for each issue that joined it.
  const after = await knownBranches(sweep);
  const final = done.map(({ row }) => ({
    ...row,
    commit: after.find(({ name }) => name === row.branch)?.commit ?? row.commit,
  }));
  const footer = flags.dryRun && open.length > 0 ? bill(sweep, open, "your model", "would pay") : undefined;
  return {
    data: { base: sweep.base, issues: final, usage: sumUsage(final.map(({ usage }) => usage)) },
    failure: failure ?? refusal,
    footer,
  };
}

/** The whole of `issue sweep`, as the events of all its issues in the order in which they happen. */
export function sweepIssues(
  outer: Context,
  flags: SweepFlags,
  target: string | undefined,
): AsyncGenerator<SweepEvent, Result<SweepResult>> {
  return feedOf(outer.signal, async (emit, signal) => {
    checkAttemptFlags(flags);
    if (flags.revise && !flags.pr)
      throw new CliError("usage", "--revise pushes to open pull requests.", "Add --pr.");
    setMaxListeners(0, signal);
    // A client of its own, or the requests that wait for their turn would start runs for an abandoned sweep.
    const api = createApi({ ...outer, signal }, { site: await outer.api.site() });
    const sweep = await openSweep({ ...outer, signal, api }, flags, emit);
    try {
      const scopes = await resolveScopes(outer, target);
      // --fields is about the result, and must not thin out the issues.
      const issues = await findIssues({ ...outer, wants: () => true }, flags, scopes, target);
      return await sweepAll(sweep, issues, scopes[0]?.org ?? "");
    } catch (error) {
      throw hasCode(error, "interrupted")
        ? interrupted("The same command goes on where this one stopped.")
        : error;
    } finally {
      await sweep.workspaces.dispose();
    }
  });
}
