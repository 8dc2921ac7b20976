import { CliError, messageOf } from "../base/errors.ts";
import type { Checkout } from "./checkout.ts";
import { readLog } from "./log.ts";
import { type GitHost, isGitInstalled } from "./run.ts";

/** Why git does not work in a folder that has a `.git`. Undefined if it does, or the folder has none. */
export async function gitRefusal(
  host: GitHost,
  { root, isGit, gitFolder }: Checkout,
): Promise<CliError | undefined> {
  if (isGit || !gitFolder) return undefined;
  if (!(await isGitInstalled(host, root)))
    return new CliError("configuration", "git is not installed.", "Install git, or add it to PATH.");
  const refusal = await readLog(host, root, { most: 1, paths: [] }).then(() => undefined, messageOf);
  if (!refusal) return undefined;
  // Git's words are translated, but the name of the setting is not.
  if (!refusal.includes("safe.directory"))
    return new CliError("configuration", refusal, "Check it with `git status`.");
  return new CliError(
    "configuration",
    `${root} belongs to another user, so git refuses to read it.`,
    `If you trust it, run \`git config --global --add safe.directory ${JSON.stringify(root)}\`.`,
  );
}

/** The error where a repository is needed: git's own refusal if that is the cause, and else these words. */
export async function noRepository(
  host: GitHost,
  checkout: Checkout,
  message: string,
  hint: string,
): Promise<CliError> {
  return (await gitRefusal(host, checkout)) ?? new CliError("configuration", message, hint);
}
