// Git's hooks run the project's code, a fix's included, so they run in a workspace. They are always the base's own.

import { statSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { CliError } from "../base/errors.ts";
import { statsOf } from "../base/files.ts";
import { isWithin, relativePath } from "../base/folders.ts";
import { shellQuote } from "../base/text.ts";
import { hooksFolder, identityOf } from "../git/commit.ts";
import { names } from "../git/files.ts";
import { hookSettings, pushAddress } from "../git/own-folder.ts";
import type { GitHost } from "../git/run.ts";
import type { FileChange } from "../git/trees.ts";
import { pathProblem } from "../patch/paths.ts";
import { listFolder } from "../resolve/source-files.ts";
import type { Run, RunOptions } from "./run.ts";
import type { Workspace } from "./workspace.ts";

/** `inTree` is the folder from the root, where it is part of the project as Husky's is. */
export type Hooks = { folder: string; inTree: string | undefined };

export const COMMIT_HOOKS = ["pre-commit", "prepare-commit-msg", "commit-msg", "post-commit"];
export const PUSH_HOOKS = ["pre-push"];

const HOOK_SETTINGS =
  /^(\.husky\/|\.githooks\/|\.?lefthook|\.pre-commit-config\.|\.overcommit\.|\.?simple-git-hooks|\.huskyrc)|(^|\/)(\.lintstagedrc|lint-staged\.config\.|\.?commitlint)/;

/** The repository's hooks, if it has any of these. `tracked` are the base's files, which the working tree may lack. */
export async function findHooks(
  host: GitHost,
  root: string,
  wanted: readonly string[],
  tracked?: { has(path: string): boolean },
): Promise<Hooks | undefined> {
  const folder = resolve(root, await hooksFolder(host, root));
  const inTree =
    isWithin(root, folder) && !isWithin(join(root, ".git"), folder) ? relativePath(root, folder) : undefined;
  const isThere = (name: string) =>
    Boolean((statsOf(join(folder, name), statSync)?.mode ?? 0) & 0o111) ||
    (inTree !== undefined && tracked?.has(posix.join(inTree, name)));
  return wanted.some(isThere) ? { folder, inTree } : undefined;
}

/** Whether a file says what the hooks do. */
export function definesHooks(path: string, hooks?: Hooks): boolean {
  const folder = hooks?.inTree?.replace(/\/_$/, "");
  return HOOK_SETTINGS.test(path) || (Boolean(folder) && path.startsWith(`${folder}/`));
}

function filesUnder(root: string, folder: string): string[] {
  return listFolder(join(root, folder)).flatMap((entry) =>
    entry.isDirectory() ? filesUnder(root, `${folder}/${entry.name}`) : `${folder}/${entry.name}`,
  );
}

type HookRun = Pick<RunOptions, "inputs" | "onOutput"> & { files: readonly FileChange[]; branch: string };

async function runWithHooks(
  host: GitHost,
  workspace: Workspace,
  hooks: Hooks,
  run: HookRun,
  lines: string[],
): Promise<Run> {
  const { root, index } = workspace;
  const [{ name, email }, theirs] = await Promise.all([identityOf(host, root), hookSettings(host, root)]);
  const files = run.files.filter(({ path }) => !definesHooks(path, hooks));
  // Husky keeps a part of its hooks in an ignored folder.
  const shown = hooks.inTree ? filesUnder(root, hooks.inTree).filter((path) => !index?.modes.has(path)) : [];
  const settings = { "user.name": name, "user.email": email, "core.hooksPath": hooks.inTree ?? ".git/hooks" };
  const script = [
    "set -e",
    ...[...theirs, ...Object.entries(settings)].map(
      (pair) => `git config --add ${pair.map(shellQuote).join(" ")}`,
    ),
    'git update-index --add --remove --replace -z --stdin <"$SENTRY_OUT/paths"',
    ...lines,
  ];
  return workspace.run({ files }, script.join("\n"), {
    onOutput: run.onOutput,
    inputs: { ...run.inputs, paths: files.map(({ path }) => `${path}\0`).join("") },
    // A hook that looks at CI usually does nothing there. LFS objects are pushed outside.
    env: { CI: "", GIT_LFS_SKIP_PUSH: "1" },
    git: { branch: run.branch, hooks: hooks.inTree ? undefined : hooks.folder, shown },
  });
}

function refusal(workspace: Workspace, what: string, run: Run): CliError {
  const needsMore = workspace.isConfined ? " A hook runs confined; if it needs more, see --allow." : "";
  return new CliError(
    "failure",
    `A hook refused the ${what}: ${run.output.trim() || "it gave no reason."}`,
    `Mend what it reports.${needsMore}`,
  );
}

/** Commits inside the workspace. Resolves to the message as the hooks left it, and to the files that they changed. */
export async function runCommitHooks(
  host: GitHost & { platform: NodeJS.Platform },
  workspace: Workspace,
  hooks: Hooks,
  { message, ...commit }: Omit<HookRun, "inputs"> & { message: string },
): Promise<{ message: string; files: FileChange[] }> {
  const changed = 'git diff-tree -r -z --no-renames --name-only "$staged" HEAD';
  const run = await runWithHooks(host, workspace, hooks, { ...commit, inputs: { message } }, [
    "staged=$(git write-tree)",
    'git commit --quiet --allow-empty --cleanup=whitespace --file="$SENTRY_OUT/message"',
    'git log -1 --format=%B >"$SENTRY_OUT/message"',
    "git read-tree HEAD",
    `${changed} --diff-filter=D >"$SENTRY_OUT/deleted"`,
    `${changed} --diff-filter=d | git checkout-index -z --stdin --prefix="$SENTRY_OUT/files/"`,
  ]);
  if (run.code !== 0) throw refusal(workspace, "commit", run);
  const written = [...run.files].flatMap(([name, after]) =>
    name.startsWith("files/") ? { path: name.slice("files/".length), after } : [],
  );
  const files = [...written, ...names(run.files.get("deleted") ?? "").map((path) => ({ path, after: null }))];
  return {
    message: run.files.get("message")?.toString() ?? message,
    files: files.filter(({ path }) => !pathProblem(path, host.platform) && !definesHooks(path, hooks)),
  };
}

/** `files` are what `commit` changes in the workspace's base, which the remote's `target` has. */
export async function runPushHook(
  host: GitHost,
  workspace: Workspace,
  hooks: Hooks,
  push: Omit<HookRun, "inputs"> & { commit: string; remote: string; target: string; before?: string },
): Promise<void> {
  const { branch, commit, remote, target, before = "0".repeat(commit.length) } = push;
  const address = await pushAddress(host, workspace.root, remote);
  const refs = `refs/heads/${branch} ${commit} refs/heads/${branch} ${before}\n`;
  const run = await runWithHooks(host, workspace, hooks, { ...push, inputs: { refs } }, [
    `git update-ref ${shellQuote(`refs/remotes/${remote}/${target}`)} HEAD`,
    `git update-ref HEAD ${commit}`,
    `"$(git config core.hooksPath)/pre-push" ${shellQuote(remote)} ${shellQuote(address)} <"$SENTRY_OUT/refs"`,
  ]);
  if (run.code !== 0) throw refusal(workspace, `push of ${branch}`, run);
}
