// Which command tests a fix.

import { existsSync, realpathSync } from "node:fs";
import { join, posix } from "node:path";
import { CliError } from "../base/errors.ts";
import { foldersOf, relativePath } from "../base/folders.ts";
import type { Context } from "../command/context.ts";
import type { Checkout } from "../git/checkout.ts";
import { listFiles } from "../git/files.ts";
import { textReader } from "../resolve/ecosystems.ts";
import { holdsOwnCode, MANIFEST } from "../resolve/file-kinds.ts";
import { listFolder } from "../resolve/source-files.ts";
import { quoted } from "./next-steps.ts";
import { type Tree, usualCommand } from "./usual-commands.ts";

const PROSE = /\.(mdx?|rst|adoc)$/i;

function treeAt(root: string): Tree {
  return {
    files: { has: (path) => existsSync(join(root, path)) },
    read: textReader(root),
    list: (folder) => listFolder(join(root, folder)).map(({ name }) => name),
  };
}

function nearestTests(tree: Tree, path: string): { folder: string; command: string } | undefined {
  for (const folder of [".", ...foldersOf(path)].reverse()) {
    const command = usualCommand(tree, folder, path);
    if (command) return { folder, command };
  }
  return undefined;
}

/** The command, for the root, that tests each package with one of these files. Ask before a fix is applied: it has no say. */
export function findTestCommand(root: string, paths: readonly string[]): string | undefined {
  const tree = treeAt(root);
  const code = paths.filter((path) => !PROSE.test(path));
  const found = (code.length > 0 ? code : [""]).flatMap((path) => nearestTests(tree, path) ?? []);
  const distinct = new Map(found.map((each) => [`${each.folder}\0${each.command}`, each]));
  const steps = [...distinct.values()].flatMap(({ folder, command }, index, all) => {
    const way = posix.relative(`/${all[index - 1]?.folder ?? "."}`, `/${folder}`);
    return way ? [`cd ${quoted(way)}`, command] : [command];
  });
  return steps.join(" && ") || undefined;
}

/**
 * The command for `--prove` while it is not known what the fix changes: that of the package in which the user
 * stands, or else those of all packages.
 */
export async function projectTestCommand(context: Context, { root, isGit }: Checkout): Promise<string> {
  const here = relativePath(root, realpathSync(context.cwd));
  const isOwnManifest = (path: string) =>
    MANIFEST.test(posix.basename(path)) && path.split("/").slice(0, -1).every(holdsOwnCode);
  const command =
    findTestCommand(root, [here && !here.startsWith("..") ? `${here}/` : ""]) ??
    findTestCommand(root, isGit ? (await listFiles(context, root)).filter(isOwnManifest) : []);
  if (command) return command;
  throw new CliError(
    "usage",
    `--prove needs a command that runs the tests, and none was found in ${root}.`,
    'Name it: --prove --verify "npm test".',
  );
}
