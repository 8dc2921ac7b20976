import type { Context } from "../../command/context.ts";
import { formatHunks } from "../../formatters/diff.ts";
import type { Checkout } from "../../patch/checkout.ts";
import { patchBetween } from "../../patch/normalize.ts";
import { type FileStamps, holdsSecrets, projectFiles } from "../project-files.ts";
import { confine, trackChanges, type Workspace } from "../workspace.ts";
import type { Approve } from "./approvals.ts";
import type { SetupResult } from "./result.ts";

export type WorkingTree = Workspace & { changedFiles(): Promise<SetupResult["files"]> };

type Options = {
  checkout: Checkout;
  cwd: string;
  atStart: FileStamps;
  skillsFolder: string;
  approve: Approve;
};

/** The user's own files. Each change is shown whole, and then approved. */
export function openWorkingTree(context: Context, options: Options): WorkingTree {
  const { checkout, cwd, atStart, skillsFolder, approve } = options;
  const { root } = checkout;
  const tracked = trackChanges(root);
  return {
    root,
    cwd,
    async locate(path, purpose) {
      const file = await confine(path, cwd, purpose === "read" ? [root, skillsFolder] : [root]);
      if (purpose === "read" && holdsSecrets(file)) await approve("secrets");
      return file;
    },
    files: async () =>
      [...(await projectFiles(context, checkout)).keys()].filter((file) => !holdsSecrets(file)),
    async save(change) {
      const patch = patchBetween("", change.path, change.before, change.after);
      // A log is no place for the lines around a change to .env.
      if (patch && context.ui.canAsk) context.ui.show(patch.diff, formatHunks);
      await approve("edit");
      await tracked.save(change);
    },
    async changedFiles() {
      // Commands change files too, and the summary is due even after Ctrl+C.
      const now = await projectFiles({ ...context, signal: new AbortController().signal }, checkout);
      const edited = tracked.originals;
      const byStamp = [...new Set([...atStart.keys(), ...now.keys()])]
        .filter((path) => !edited.has(path) && atStart.get(path)?.modified !== now.get(path)?.modified)
        .map((path) => ({ path, before: atStart.get(path), after: now.get(path) }));
      return [...byStamp, ...(await tracked.changes())]
        .map(({ path, before, after }) => ({ path, type: before ? (after ? "M" : "D") : "A" }) as const)
        .sort((a, b) => (a.path < b.path ? -1 : 1));
    },
  };
}
