// What sweeps have done about each issue, so that the next one pays for nothing twice.
import { createHash } from "node:crypto";
import { join } from "node:path";
import * as z from "zod/mini";
import { readTextFile, writeAtomically } from "../../../../lib/base/files.ts";
import { boolean, string } from "../../../../lib/base/schema.ts";
import type { Proposal } from "../../../../lib/fix/engine.ts";
import { Patch } from "../../../../lib/patch/patch.ts";
import { parseState, type StateFile } from "../../../../lib/state/store.ts";
import type { SweepFlags } from "./flags.ts";
import type { Row } from "./result.ts";

export type Note = {
  /** Stands for the base and the flags with which the issue was tried. */
  inputs?: string;
  /** The last fix that was paid for, and what stands for the request that it answers. */
  asked?: string;
  proposal?: Proposal;
  row?: Partial<Row>;
  /** The branch as a sweep made it. One that holds anything else has become the user's. */
  made?: { parent: string; tree: string };
  pushed?: boolean;
  url?: string;
};

/** Results gain keys, which must not make an older note unreadable. */
const Stored = z.partial(
  z.object({
    inputs: string,
    asked: string,
    proposal: z.looseObject({ patches: z.array(Patch) }),
    row: z.looseObject({ outcome: string }),
    made: z.object({ parent: string, tree: string }),
    pushed: boolean,
    url: string,
  }),
);

const noteFile: StateFile<z.output<typeof Stored>> = { name: "notes", version: 1, schema: Stored, empty: {} };

export type Notes = ReturnType<typeof openNotes>;

/** A file for each issue, named after its branch. They are kept with the branches, inside `.git`. */
export function openNotes(folder: string) {
  const pathOf = (branch: string) => join(folder, noteFile.name, `${branch.replace(/.*\//, "")}.json`);
  const read = (branch: string): Note =>
    (parseState(pathOf(branch), readTextFile(pathOf(branch)) ?? "", noteFile) ?? noteFile.empty) as Note;
  const write = (branch: string, note: Note): void =>
    writeAtomically(pathOf(branch), JSON.stringify({ version: noteFile.version, ...note }), {
      durable: false,
    });
  return {
    pathOf,
    read,
    write,
    add: (branch: string, more: Note) => write(branch, { ...read(branch), ...more }),
  };
}

const digestOf = (values: unknown[]) => createHash("sha256").update(JSON.stringify(values)).digest("hex");

/** Whatever the engine is told. A fix that never got a verdict is still worth trying on another base. */
export function askedOf({ engine, model, instruction, prove, repo }: SweepFlags): string {
  return digestOf([engine, model, instruction, prove, repo]);
}

/** Whatever could make another try end differently. */
export function inputsOf(base: string, flags: SweepFlags): string {
  const { engine, model, instruction, verify, prove, attempts, setup, repo } = flags;
  return digestOf([base, engine, model, instruction, verify, prove, attempts, setup, repo]);
}
