// What a workspace's base holds under a change, for which no command has to run.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { CliError } from "../base/errors.ts";
import { statsOf } from "../base/files.ts";
import { foldersOf } from "../base/folders.ts";
import { changedPaths } from "../git/branches.ts";
import type { GitHost } from "../git/run.ts";
import { exportFiles, openIndex, treeWith } from "../git/trees.ts";
import type { Base, Snapshot } from "./base.ts";
import { type Change, removeFiles, writeChange } from "./change.ts";

export function contentsOf(host: GitHost, root: string, base: Base, newFolder: () => string) {
  const { signal } = host;
  const commit = base.index?.commit;
  return {
    /** The files in which another commit differs from the base. */
    async snapshotOf(other: string): Promise<Snapshot> {
      const [folder, paths] = [newFolder(), await changedPaths(host, root, commit ?? other, other)];
      const index = await openIndex(host, root, other, newFolder());
      const moved = paths.find((path) => index.submodules.has(path));
      if (moved)
        throw new CliError(
          "invalid_value",
          `The change moves the submodule ${moved}, which cannot be tested.`,
          "Leave that commit out with --base.",
        );
      mkdirSync(folder);
      await exportFiles(
        host,
        index,
        paths.filter((path) => index.modes.has(path)),
        folder,
      );
      return { folder, paths };
    },
    /** A folder with these files as they are under a change, and with any link that lies on the way to one. */
    async read(paths: readonly string[], edits?: Snapshot, files: Change["files"] = []): Promise<string> {
      const [folder, wanted] = [newFolder(), new Set(paths.flatMap((path) => [...foldersOf(path), path]))];
      await base.export([...wanted], folder);
      const own = edits && {
        ...edits,
        paths: edits.paths.filter(
          (path) => wanted.has(path) && !statsOf(join(edits.folder, path))?.isDirectory(),
        ),
      };
      await removeFiles(folder, await writeChange(signal, base, { edits: own, files }, folder));
      return folder;
    },
    /** Git's id for the tree under a change, or null without git. `store` adds that tree to the repository. */
    async treeId({ edits, files }: Change, { store = false } = {}): Promise<string | null> {
      const { index } = base;
      const isOwn = (path: string) => !foldersOf(path).some((folder) => index?.submodules.has(folder));
      const own = edits && { ...edits, paths: edits.paths.filter(isOwn) };
      return index ? treeWith(host, index, files, { edits: own, store }) : null;
    },
  };
}
