// To a pull request: one that the engine opens, or one of our own from the fix's branch.

import { CliError } from "../../base/errors.ts";
import type { Context } from "../../command/context.ts";
import { leaksIn } from "../../event/redact.ts";
import { ciFilesAmong, configuresCi } from "../../forge/ci-files.ts";
import { findDestination, isPublished, ourBranches } from "../../forge/destination.ts";
import { type Destination, openPullRequest, type Pushed } from "../../forge/pull-request.ts";
import { addedLines, type Branch, changedPaths, listBranches } from "../../git/branches.ts";
import { identityOf } from "../../git/commit.ts";
import { commitOf } from "../../git/history.ts";
import { pushLargeFiles } from "../../git/remote.ts";
import type { Patch } from "../../patch/patch.ts";
import { definesHooks, findHooks, PUSH_HOOKS, runPushHook } from "../../workspace/hooks.ts";
import type { Author, Proposal } from "../engine.ts";
import { changeBetween } from "../given.ts";
import type { Delivery, Job, Project } from "../job.ts";
import type { FixResult } from "../result.ts";
import { branchOf, recordOfBranch, toOwnBranch, withBranches } from "./branch.ts";
import { type Described, requestBody } from "./request-text.ts";
import type { WaitingFix } from "./waiting.ts";

/** `parent` is the commit that the remote has, and `fixes` are those of all the issues on the branch. */
export type Push = Pick<Branch, "name" | "commit" | "parent" | "message"> & {
  fixes: ReadonlyArray<Described & { patches: readonly Patch[] }>;
};

type Contents = { ci: string[]; hooks: string[]; byHooks: string[]; leaks: string[] };

/** No flag allows these: only a person does, for one fix. Resolves to why it may not be pushed. */
async function objectionTo(
  { ui }: Context,
  name: string,
  { ci, hooks, byHooks, leaks }: Contents,
): Promise<string | undefined> {
  const reason = [
    ci.length > 0 && `changes ${ci.join(", ")}, which CI would run with its secrets`,
    hooks.length > 0 && `changes the hooks in ${hooks.join(", ")}`,
    byHooks.length > 0 && `holds ${byHooks.join(", ")}, which a commit hook has added to the fix`,
    ...[...new Set(leaks)].map(
      (kind) => `holds ${kind === "secret" ? "what looks like a secret" : "an event's user data"}`,
    ),
  ]
    .filter(Boolean)
    .join(", and ");
  if (!reason || (ui.canAsk && (await ui.confirm(`${name} ${reason}. Push it?`, false)))) return undefined;
  return `${name} was not pushed, as it ${reason}.`;
}

async function approve(
  { context, checkout }: Project,
  { remote }: Destination,
  { name, commit, parent, fixes }: Push,
  changed: string[],
): Promise<void> {
  const { root } = checkout;
  const hooks = await findHooks(context, root, ["pre-commit", ...PUSH_HOOKS]);
  const added = [...changed, await addedLines(context, root, parent, commit)].join("\n");
  const objection = await objectionTo(context, name, {
    ci: await ciFilesAmong(context, root, commit, changed),
    hooks: changed.filter((path) => definesHooks(path, hooks)),
    byHooks: changed.filter(
      (path) => !fixes.some(({ patches }) => patches.some((patch) => patch.path === path)),
    ),
    leaks: fixes.flatMap(({ people }) => leaksIn(context, added, people)),
  });
  const hint = `Read it with \`git show ${name}\`, and if it is sound, \`git push ${remote} ${name}\`.`;
  if (objection) throw new CliError("would_publish", objection, hint);
}

/** All that has to agree before a push: a person, where one is needed, and the pre-push hook. It sends LFS objects ahead. */
export async function clearForPush(
  project: Project,
  to: Destination,
  push: Push,
  base = push.parent,
): Promise<void> {
  const { context, checkout, workspaces } = project;
  const { name, commit, parent } = push;
  const changed = await changedPaths(context, checkout.root, parent, commit);
  await approve(project, to, push, changed);
  const hooks = await findHooks(context, checkout.root, PUSH_HOOKS);
  if (hooks) {
    await workspaces.approve("the pre-push hook", () => {});
    const { workspace, files } = await changeBetween(project, base, commit);
    await runPushHook(context, workspace, hooks, {
      ...to,
      files,
      branch: name,
      commit,
      before: base === parent ? undefined : parent,
    });
  }
  await pushLargeFiles(
    context,
    checkout.root,
    to.remote,
    changed.map((path) => `${commit}:${path}`),
  );
}

/** Pushes a branch that has been cleared, and opens a draft that tells of each fix on it. */
export async function publishBranch(
  { context, checkout, records }: Project,
  to: Destination,
  { name, commit, message, fixes }: Push,
): Promise<Pushed> {
  const [title = ""] = message.split("\n");
  const pushed = await openPullRequest(context, checkout.root, to, {
    branch: name,
    commit,
    title,
    body: requestBody(context, fixes),
  });
  records.update(
    recordOfBranch(name),
    ({ branch }) => ({ branch: { ...branch, pushed: true, url: pushed.url } }),
    { step: "pushed", note: pushed.url },
  );
  if (!pushed.url && !pushed.link)
    context.log.warn(
      `${name} is pushed. To have its pull request opened, set SENTRY_FORGE to the kind of server.`,
    );
  return pushed;
}

/** Pushes what a waiting fix's branch has now, and opens its request unless there is one. */
export async function publishWaiting(
  project: Project,
  to: Destination,
  { branch, pushed, base }: Pick<WaitingFix, "branch" | "pushed" | "base">,
  fixes: Push["fixes"],
): Promise<Pushed> {
  const { context, checkout } = project;
  if (!(await isPublished(context, checkout.root, to, base)))
    throw new CliError(
      "conflict",
      `${branch.name} was not pushed: it starts from commits that ${to.remote}/${to.target} does not have.`,
      `Push those first, or reject the fix and sweep again with --pr --retry.`,
    );
  const push = { ...branch, parent: pushed?.commit ?? base, fixes };
  if (push.parent !== push.commit) await clearForPush(project, to, push, base);
  return withBranches(project, () => publishBranch(project, to, push));
}

/** It throws for whatever can be known before the fix is paid for. */
export async function toOwnPullRequest(job: Job): Promise<Delivery> {
  const { context, checkout, issue } = job;
  const { root, isGit } = checkout;
  if (context.frontEnd === "mcp")
    throw new CliError(
      "usage",
      "Over MCP only Seer opens pull requests: ours need a commit, which runs hooks.",
    );
  if (!isGit) {
    const message = `Cannot open a pull request: ${root} is not a git repository, or git is not installed.`;
    throw new CliError("configuration", message, "Use --apply instead of --pr.");
  }
  await identityOf(context, root);
  const to = await findDestination(context, root);
  const taken = branchOf(job, (await ourBranches(context, root, to.remote)).reverse(), issue);
  if (taken)
    throw new CliError(
      "conflict",
      `There is a branch ${taken.name} ${taken.isRemote ? `on ${to.remote}` : "here"} already, which is never overwritten.`,
      "Go through it with `sentry issue review`, or delete it to have the issue fixed anew.",
    );

  const onBranch = toOwnBranch(job, to.base, { remote: to.remote, shares: false });
  return {
    ...onBranch,
    async deliver(fix, result) {
      if (fix.isInBase)
        throw new CliError("conflict", `Nothing was pushed: ${to.remote}/${to.target} has this fix already.`);
      const local = result.commit;
      await onBranch.deliver(fix, result);
      result.commit = local;
      const [branch] = await listBranches(context, root, result.branch ?? "");
      if (!branch) throw new CliError("failure", `${result.branch} was deleted before it could be pushed.`);
      const push = { ...branch, fixes: [{ ...result, issue, people: await job.people(result.event_id) }] };
      await clearForPush(job, to, push);
      const { url, link, failure } = await publishBranch(job, to, push);
      Object.assign(result, { pr_urls: url ? [url] : [], pr_link: link ?? null });
      if (failure) throw failure;
      return undefined;
    },
  };
}

/** The commit that an engine's own pull request starts from, as far as this checkout knows it. */
export async function publishedBase(
  { context, checkout }: Project,
  { baseCommits = {} }: Pick<Proposal, "baseCommits">,
): Promise<string | undefined> {
  const named = Object.entries(baseCommits).flatMap(([name, commit]) =>
    checkout.holds(name) && /^[\da-f]{7,64}$/i.test(commit) ? commit : [],
  );
  for (const revision of checkout.isGit
    ? [...named, "origin/HEAD", "origin/main", "origin/master", "HEAD"]
    : []) {
    const commit = await commitOf(context, checkout.root, revision);
    if (commit) return commit;
  }
  return undefined;
}

export async function openEnginesPullRequests(
  job: Job,
  author: Author,
  result: FixResult,
): Promise<undefined> {
  const { context, checkout } = job;
  const paths = result.patches.map(({ path }) => path);
  const lines = result.patches.flatMap(({ diff }) => diff.match(/(?<=^\+)(?!\+\+ ).*/gm) ?? []);
  const added = [...paths, ...lines].join("\n");
  const objection = await objectionTo(context, "The fix", {
    ci: checkout.isGit
      ? await ciFilesAmong(context, checkout.root, "HEAD", paths)
      : paths.filter(configuresCi),
    hooks: paths.filter((path) => definesHooks(path)),
    byHooks: [],
    leaks: leaksIn(context, added, await job.people(result.event_id)),
  });
  if (objection)
    throw new CliError(
      "would_publish",
      objection,
      "Run the same command at a terminal, to read it and approve it.",
    );
  const { urls = [], failure } = (await author.openPullRequests?.()) ?? {};
  result.pr_urls = urls;
  if (failure) throw failure;
}
