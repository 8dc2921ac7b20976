// Pull requests of our own, for a sweep and for a fix by the user's own model.
import { CliError } from "../base/errors.ts";
import type { Context } from "../command/context.ts";
import { configuresCi } from "../forge/ci-files.ts";
import { type Destination, openPullRequest, type Pushed } from "../forge/pull-request.ts";
import { type Branch, changedPaths } from "../git/branches.ts";
import { type Described, requestBody } from "./request-text.ts";

/** A push is enough to have such a change run with the repository's secrets, so no flag allows it. */
export async function approveCiChanges(
  context: Context,
  root: string,
  { remote }: Destination,
  { name, commit }: Pick<Branch, "name" | "commit">,
): Promise<void> {
  const files = (await changedPaths(context, root, commit)).filter(configuresCi).join(", ");
  if (!files) return;
  const question = `${name} changes ${files}, which CI would run with its secrets. Push it?`;
  if (context.ui.canAsk && (await context.ui.confirm(question, false))) return;
  throw new CliError(
    "would_publish",
    `${name} was not pushed, as it changes CI configuration: ${files}`,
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
