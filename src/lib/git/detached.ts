// Git at work outside the user's repository, where none of its settings apply.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Env } from "../base/host.ts";
import { type GitHost, gitOutput, runGit, unstoppable } from "./run.ts";

/** Git does the converting, in an empty repository, as only it knows what its iconv makes of a name. */
export function converter(host: GitHost, folder: string, encoding: string) {
  const env = emptyRepository(folder, folder, encoding);
  const convert = async (input: Uint8Array, storing: string, reading: string[]) => {
    const stored = await runGit(host, folder, ["hash-object", "-w", "--stdin", storing], { env, input });
    if (!stored.ok) return undefined;
    const read = await runGit(host, folder, ["cat-file", ...reading, `${stored.stdout}`.trim()], { env });
    return read.ok ? read.stdout : undefined;
  };
  return {
    decode: (bytes: Uint8Array) => convert(bytes, "--path=file", ["blob"]),
    encode: (bytes: Uint8Array) => convert(bytes, "--no-filters", ["--filters", "--path=file"]),
  };
}

/**
 * Makes an empty repository, and gives the variables that point git to it. Its attributes outrank the working
 * tree's, and turn off every conversion but `encoding`.
 */
function emptyRepository(folder: string, workTree: string, encoding?: string): Env {
  for (const name of ["objects", "refs", "info"]) mkdirSync(join(folder, name), { recursive: true });
  writeFileSync(join(folder, "HEAD"), "ref: refs/heads/main\n");
  const encoded = encoding ? `working-tree-encoding=${encoding}` : "!working-tree-encoding";
  writeFileSync(join(folder, "info", "attributes"), `* -text -eol -filter -ident ${encoded}\n`);
  return { GIT_DIR: folder, GIT_WORK_TREE: workTree };
}

/** In the real repository `git apply` would convert endings and run filters on whole files. */
export async function applyDiff(
  host: GitHost,
  root: string,
  scratch: string,
  diff: Uint8Array,
): Promise<void> {
  try {
    const options = { env: emptyRepository(scratch, root) };
    // Through a pipe, git would get part of the patch if this process were killed.
    const patch = join(scratch, "fix.patch");
    writeFileSync(patch, diff);
    const apply = ["apply", "--whitespace=nowarn", "--no-ignore-whitespace", patch];
    await gitOutput(host, root, [...apply, "--check"], options);
    // Once files are being written, finishing is quicker and safer than stopping.
    await gitOutput(unstoppable(host), root, apply, options);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
