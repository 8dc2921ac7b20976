// Branches are published last: until then another issue may come to share one, and no push is ever forced.

import { CliError, toCliError } from "../../../../lib/base/errors.ts";
import { personalValues } from "../../../../lib/event/redact.ts";
import { isAsMade, recordOfBranch, withBranches } from "../../../../lib/fix/deliver/branch.ts";
import { clearForPush, publishBranch, publishWaiting } from "../../../../lib/fix/deliver/pull-request.ts";
import type { Tests } from "../../../../lib/fix/job.ts";
import { committedResult, type RecordedResult, recordName } from "../../../../lib/fix/record.ts";
import { isPublished } from "../../../../lib/forge/destination.ts";
import type { Destination, Pushed } from "../../../../lib/forge/pull-request.ts";
import type { Branch } from "../../../../lib/git/branches.ts";
import { PushRefused } from "../../../../lib/git/remote.ts";
import type { Row } from "./result.ts";
import { knownBranches, type Settled, type Task } from "./standing.ts";
import type { Sweep } from "./sweep.ts";

type Revision = NonNullable<Task["revision"]>;

const rowOf = ({ url, link, failure }: Pushed): Partial<Row> => ({
  pr_urls: url ? [url] : [],
  pr_link: link ?? null,
  error: failure?.toJSON() ?? null,
});

/** The branch, if it is a sweep's and lacks a request. One that was pushed and is gone was merged or turned down. */
async function unpublished(sweep: Sweep, name: string): Promise<Branch | undefined> {
  const [here, there] = (await knownBranches(sweep)).filter((branch) => branch.name === name);
  const { url, pushed } = sweep.records.read(recordOfBranch(name)).branch ?? {};
  if (!here || url || !isAsMade(sweep, here)) return undefined;
  return (there ? there.commit === here.commit : !pushed) ? here : undefined;
}

/** The branch may be from an earlier sweep, which asked for less. */
function assertTested(tests: Tests | undefined, name: string, made: RecordedResult | undefined): void {
  const isSameCommand = !tests?.command || made?.verification?.command === tests.command;
  if (isSameCommand && (!tests?.proves || made?.proof?.status === "reproduced")) return;
  throw new CliError(
    "would_publish",
    `${name} was not pushed: the sweep that made it did not ${tests?.proves ? "prove" : "test"} it in this way.`,
    `Have it made anew with \`git branch -D ${name}\` and --retry, or publish it as it is without ${tests?.proves ? "--prove" : "--verify"}.`,
  );
}

async function publish(
  sweep: Sweep,
  to: Destination,
  name: string,
  sharing: Settled[],
): Promise<Partial<Row> | undefined> {
  const { context, checkout, records } = sweep;
  const planned = await unpublished(sweep, name);
  const made = committedResult(records.read(recordOfBranch(name)));
  // Seer may have opened one for the very same patch.
  if (!planned || made?.pr_urls?.length) return undefined;
  if (!(await isPublished(context, checkout.root, to, planned.parent))) {
    throw new CliError(
      "conflict",
      `${name} was not pushed: it starts from commits that ${to.remote}/${to.target} does not have.`,
      `Delete it with \`git branch -D ${name}\`, and sweep again with --retry.`,
    );
  }
  assertTested(sweep.policy.tests, name, made);
  const fixes = await Promise.all(
    sharing.map(async ({ issue, row }) => {
      const result = { ...row, ...committedResult(records.read(recordName(issue))) };
      return {
        ...result,
        issue,
        people: await personalValues(context.api, { org: issue.org, issue }, result.event_id),
      };
    }),
  );
  await clearForPush(sweep, to, { ...planned, fixes });
  for (const { row } of sharing) sweep.emit({ type: "state", issue: row.issue, state: "publishing" });
  return withBranches(sweep, async () => {
    // Another sweep may have published it meanwhile, or added an issue to its message.
    const branch = await unpublished(sweep, name);
    if (branch?.tree !== planned.tree) return undefined;
    return rowOf(await publishBranch(sweep, to, { ...branch, fixes }));
  });
}

/** A revision is pushed as a further commit of its request's branch. */
async function pushRevision(
  sweep: Sweep,
  to: Destination,
  { fix }: Revision,
  { issue, row }: Settled,
): Promise<Partial<Row>> {
  const people = await personalValues(
    sweep.context.api,
    { org: issue.org, issue },
    row.event_id ?? undefined,
  );
  const branch = { ...fix.branch, commit: row.commit ?? fix.branch.commit };
  sweep.emit({ type: "state", issue: row.issue, state: "publishing" });
  return rowOf(await publishWaiting(sweep, to, { ...fix, branch }, [{ ...row, issue, people }]));
}

/** Publishes each branch once, and says so in the rows of all its issues. It gives a failure if the remote took none. */
export async function publishAll(
  sweep: Sweep,
  to: Destination,
  done: readonly Settled[],
  tasks: readonly Task[],
): Promise<CliError | undefined> {
  let [pushed, refused] = [0, 0];
  for (const name of new Set(done.flatMap(({ row }) => row.branch ?? []))) {
    const sharing = done.filter(({ row }) => row.branch === name);
    const { revision, issue } = tasks.find((task) => task.revision && task.branch === name) ?? {};
    const revised = sharing.find((each) => each.issue === issue);
    const pushing =
      revision && revised ? pushRevision(sweep, to, revision, revised) : publish(sweep, to, name, sharing);
    let news: Partial<Row> | undefined;
    try {
      news = await pushing;
      if (news) pushed += 1;
    } catch (error) {
      sweep.context.signal.throwIfAborted();
      if (error instanceof PushRefused) refused += 1;
      news = { error: toCliError(error).toJSON() };
    }
    for (const { row } of news ? sharing : []) {
      if (row.outcome === "skipped" && sweep.records.read(recordOfBranch(name)).branch?.pushed)
        row.reason = "Its branch is pushed now.";
      sweep.emit({ type: "outcome", ...Object.assign(row, news) });
    }
  }
  if (pushed > 0 || refused === 0) return undefined;
  return new CliError(
    "failure",
    `Nothing was published: ${to.remote} refused every push.`,
    "The fixes are on their branches here. Once you may push, the same sweep publishes them at no further cost.",
  );
}
