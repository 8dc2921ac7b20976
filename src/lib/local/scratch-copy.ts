import { constants, copyFileSync, lstatSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { holdsSecrets, projectFiles } from "../agent/project-files.ts";
import { type Change, confine, LARGEST_FILE, trackChanges, type Workspace } from "../agent/workspace.ts";
import { systemCode } from "../base/errors.ts";
import { relativePath } from "../base/folders.ts";
import { temporaryFolder } from "../base/temporary.ts";
import type { Context } from "../command/context.ts";
import type { Checkout } from "../git/checkout.ts";

export type ScratchCopy = Workspace & { changes(): Promise<Change[]>; remove(): Promise<void> };

/** Resolves to the files that could be copied. */
async function copyFiles(files: string[], from: string, to: string, signal: AbortSignal): Promise<string[]> {
  const copied: string[] = [];
  for (const [index, file] of files.entries()) {
    // Copying in step is several times faster, but Ctrl+C needs a turn now and then.
    if (index % 200 === 0) await setImmediate();
    signal.throwIfAborted();
    try {
      mkdirSync(dirname(join(to, file)), { recursive: true });
      copyFileSync(join(from, file), join(to, file), constants.COPYFILE_FICLONE);
      copied.push(file);
    } catch (error) {
      if (!["EACCES", "ENOENT"].includes(systemCode(error) ?? "")) throw error;
    }
  }
  return copied;
}

/** Whether a path that the copy lacks is, or lies beyond, something in the checkout that was left out. */
function isLeftOut(path: string, checkout: string, copy: string): boolean {
  const names = path.split("/");
  const kindIn = (root: string, depth: number) =>
    lstatSync(join(root, ...names.slice(0, depth)), { throwIfNoEntry: false });
  return names.some(
    (_, index) => kindIn(checkout, index + 1)?.isDirectory() === false && !kindIn(copy, index + 1),
  );
}

/** A private copy of the checkout as it is now, without ignored files, `.env` files, links or `.git`. */
export async function copyCheckout(context: Context, checkout: Checkout): Promise<ScratchCopy> {
  const wanted = [...(await projectFiles(context, checkout))]
    .filter(([file, { size }]) => size <= LARGEST_FILE && !holdsSecrets(file))
    .map(([file]) => file);
  const { path: root, remove } = await temporaryFolder(context.env);
  try {
    const copied = await copyFiles(wanted, checkout.root, root, context.signal);
    const { save, changes } = trackChanges(root);
    return {
      root,
      cwd: root,
      async locate(path, purpose) {
        const file = await confine(path, root, [root]);
        const inner = relativePath(root, file);
        if (purpose === "write" && !copied.includes(inner) && isLeftOut(inner, checkout.root, root))
          throw new Error(`${path} is ignored, too large or a link, and cannot be changed.`);
        return file;
      },
      async files() {
        const files = new Set(copied);
        for (const { path, after } of await changes()) files[after ? "add" : "delete"](path);
        return [...files];
      },
      save,
      changes,
      remove,
    };
  } catch (error) {
    await remove();
    throw error;
  }
}
