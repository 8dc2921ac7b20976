import type { Host } from "../base/host.ts";
import type { Checkout } from "../git/checkout.ts";
import type { GitHost } from "../git/run.ts";
import { conversionsOf, remoteVersions, sparsePaths, submodulePaths } from "../git/surroundings.ts";
import { hunksBetween } from "./compare.ts";
import { formatHeader, formatHunks } from "./diff.ts";
import { fitPatch } from "./fit.ts";
import type { BaseCommits, Conflict, Patch } from "./patch.ts";
import { collidingPaths } from "./paths.ts";
import { fitEncoded } from "./reencode.ts";
import { sameBytes, toBuffer } from "./text.ts";
import { type Entry, readEntry } from "./tree.ts";

/** One file's exact bytes, with null for no file. */
export type Change = {
  path: string;
  before: Uint8Array | null;
  after: Uint8Array | null;
  /** The permissions that the file has, and keeps. */
  mode: number | null;
  /** Whether it took a three-way merge. */
  merged?: boolean;
};

export type Plan = { patches: Patch[]; changes: Change[]; alreadyApplied: string[]; conflicts: Conflict[] };

/** `Plan` is that of the same patches in the checkout for which they were written. */
type Origin = BaseCommits | "working tree" | Plan;

const isPlan = (origin: Origin): origin is Plan =>
  typeof origin === "object" && Array.isArray(origin.changes);

/** Works out what the patches would make of the checkout. It only reads. */
export async function planPatches(
  host: GitHost & Pick<Host, "platform">,
  checkout: Checkout,
  given: readonly Patch[],
  writtenFor: Origin = {},
): Promise<Plan> {
  // A checkout with two remotes can be sent the same change twice.
  const isRepeat = (patch: Patch, index: number) =>
    given.findIndex(({ path, diff }) => path === patch.path && diff === patch.diff) < index;
  const patches = given.filter((patch, index) => !isRepeat(patch, index));
  const plan: Plan = { patches, changes: [], alreadyApplied: [], conflicts: [] };
  const refuse = (path: string, reason: string) => {
    if (!plan.conflicts.some((conflict) => conflict.path === path)) plan.conflicts.push({ path, reason });
  };

  const colliding = collidingPaths(patches.map(({ path }) => path));
  const submodules = submodulePaths(checkout);
  const files: Array<Patch & Entry> = [];
  for (const patch of patches) {
    const entry = readEntry(checkout.root, patch.path, host.platform);
    const submodule = submodules.find((folder) => patch.path.startsWith(`${folder}/`));
    if ("reason" in entry) refuse(patch.path, entry.reason);
    else if (submodule) refuse(patch.path, `${submodule} is another repository`);
    else if (colliding.has(patch.path)) refuse(patch.path, "another patch of this fix has the same path");
    else files.push({ ...patch, ...entry });
  }

  const paths = files.map(({ path }) => path);
  const modified = files.filter(({ type }) => type === "M").map(({ path }) => path);
  const commits = writtenFor === "working tree" || isPlan(writtenFor) ? {} : writtenFor;
  const named = new Map(files.map(({ path, repo_name }) => [path, commits[repo_name]]));
  const absent = files.filter(({ bytes }) => !bytes).map(({ path }) => path);
  const [versions, conversions, sparse] = await Promise.all([
    remoteVersions(host, checkout, modified, named),
    conversionsOf(host, checkout, paths),
    sparsePaths(host, checkout, absent),
  ]);
  for (const file of files) {
    const { path, bytes: before, mode } = file;
    if (sparse.has(path)) {
      refuse(
        path,
        "git tracks it but keeps it out of the working tree; bring it in with `git sparse-checkout add`, or outside a sparse checkout with `git restore --ignore-skip-worktree-bits`",
      );
      continue;
    }
    const { newline, encoding } = conversions.get(path) ?? {};
    const original = (isPlan(writtenFor) ? writtenFor.changes : []).flatMap(
      (each) => (each.path === path && each.before) || [],
    );
    const fitTo = (content: Uint8Array | null) => {
      // What the author saw among uncommitted edits is no trace of an earlier fix.
      const seen = writtenFor === "working tree" && content ? [content] : [];
      return fitPatch(file, content, {
        bases: [...seen, ...original, ...(versions.get(path) ?? [])],
        newline,
      });
    };
    const fit = encoding ? await fitEncoded(host, encoding, before, fitTo) : fitTo(before);
    if ("reason" in fit) refuse(path, fit.reason);
    else if (sameBytes(before, fit.after)) plan.alreadyApplied.push(path);
    else plan.changes.push({ path, before, mode, ...fit });
  }
  return plan;
}

/** The plan's changes as a patch of exact bytes, endings and all, that plain `git apply` takes. */
export function gitPatchOf({ changes }: Pick<Plan, "changes">): Uint8Array {
  const parts = changes.flatMap(({ path, before, after, mode }) => {
    const [from = "", to = ""] = [before, after].map((bytes) =>
      bytes ? toBuffer(bytes).toString("latin1") : "",
    );
    const hunks = hunksBetween(from, to);
    const type = before === null ? "A" : after === null ? "D" : "M";
    const header = formatHeader(path, type, {
      empty: hunks.length === 0,
      executable: Boolean((mode ?? 0) & 0o100),
    });
    return [Buffer.from(header), Buffer.from(formatHunks(hunks), "latin1")];
  });
  return Buffer.concat(parts);
}

/** The files that a plan changes, and those that have their change already. */
export function pathsOf({ changes, alreadyApplied }: Plan): string[] {
  return [...changes.map(({ path }) => path), ...alreadyApplied];
}
