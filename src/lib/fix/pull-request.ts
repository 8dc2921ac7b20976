// Pull requests of our own, for a sweep and for a fix by the user's own model.
import { CliError } from "../base/errors.ts";
import type { Context } from "../command/context.ts";
import { ciFilesAmong } from "../forge/ci-files.ts";
import { type Destination, openPullRequest, type Pushed } from "../forge/pull-request.ts";
import { type Branch, changedPaths } from "../git/branches.ts";
import type { Patch } from "../patch/patch.ts";
import { type Described, requestBody } from "./request-text.ts";

/** No flag allows these: a change that CI would run with the repository's secrets, and one that is no part of the fix. */
export async function approveChanges(
  context: Context,
  root: string,
  { remote }: Destination,
  { name, commit }: Pick<Branch, "name" | "commit">,
  patches: readonly Patch[],
): Promise<void> {
  const changed = await changedPaths(context, root, commit);
  const ci = (await ciFilesAmong(context, root, commit, changed)).join(", ");
  const added = changed.filter((path) => !patches.some((patch) => patch.path === path)).join(", ");
  const doubts = [
    ci && `changes ${ci}, which CI would run with its secrets`,
    added && `holds ${added}, which a commit hook has added to the fix`,
  ];
  const doubt = doubts.filter(Boolean).join(", and ");
  if (!doubt || (context.ui.canAsk && (await context.ui.confirm(`${name} ${doubt}. Push it?`, false))))
    return;
  throw new CliError(
    "would_publish",
    `${name} was not pushed, as it ${doubt}.`,
    `Read it with \`git show ${name}\`, and if it is sound, \`git push ${remote} ${name}\`.`,
  );
}

/** Pushes a branch, and opens a draft that tells of each fix on it. */
export async function publishBranch(
  context: Context,
  root: string,
  destination: Destination,
  { name, commit, message }: Pick<Branch, "name" | "commit" | "message">,
  fixes: readonly Described[],
  caveat?: string,
): Promise<Pushed> {
  const [title = ""] = message.split("\n");
  const pushed = await openPullRequest(context, root, destination, {
    branch: name,
    commit,
    title,
    body: requestBody(fixes, caveat),
  });
  if (!pushed.url && !pushed.link)
    context.log.warn(
      `${name} is pushed. To have its pull request opened, set SENTRY_FORGE to the kind of server.`,
    );
  return pushed;
}
