// One record for each issue that a fix was paid for: what was proposed, how it fared, and where it went.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { Issue } from "../api/issues.ts";
import { CliError, messageOf, systemCode } from "../base/errors.ts";
import { readTextFile, writeAtomically } from "../base/files.ts";
import { boolean, RowError, string } from "../base/schema.ts";
import type { Context } from "../command/context.ts";
import type { Checkout } from "../git/checkout.ts";
import { parsePatchFile } from "../patch/normalize.ts";
import { Patch } from "../patch/patch.ts";
import { recordFolder } from "../patch/record.ts";
import { listFolder } from "../resolve/source-files.ts";
import { parseState, type StateFile } from "../state/store.ts";
import type { Proposal } from "./engine.ts";
import type { FixResult } from "./result.ts";

export type RecordedResult = Partial<Omit<FixResult, "outcome">> & {
  outcome: string;
  error?: z.output<typeof RowError> | null;
};

export type Attempt = {
  engine?: FixResult["engine"];
  /** Hashes: of what the engine was asked, and of all that could make another try end differently. */
  request?: string;
  inputs?: string;
  proposal?: Proposal;
  result?: RecordedResult;
  /** It was refused for a reason that lay in the machine, and not in the fix. */
  hadObstacle?: boolean;
};

export type Step = {
  at: string;
  step: "proposed" | "applied" | "committed" | "pushed" | "accepted" | "rejected";
  note?: string;
  /** The fix was rejected only by deleting its branch, which a user may also do to have it made anew. */
  byDeletion?: boolean;
};

export type FixRecord = {
  issue?: { org: string; id: string; title: string };
  attempts: Attempt[];
  /** The branch as it was made. One that holds anything else has become the user's. `fix` is a hash of all but its tests. */
  branch?: { parent?: string; tree?: string; fix?: string; pushed?: boolean; url?: string };
  history: Step[];
};

const MAX_ATTEMPTS = 20;

/** Results gain keys, which must not make an older record unreadable. */
const StoredProposal = z.looseObject({ patches: z.array(Patch) });
const StoredResult = z.looseObject({ outcome: string, error: z.optional(z.nullable(RowError)) });

const Stored = z.object({
  issue: z.optional(z.object({ org: string, id: string, title: string })),
  attempts: z.array(
    z.partial(
      z.object({
        engine: string,
        request: string,
        inputs: string,
        proposal: StoredProposal,
        result: StoredResult,
        hadObstacle: boolean,
      }),
    ),
  ),
  branch: z.optional(
    z.partial(z.object({ parent: string, tree: string, fix: string, pushed: boolean, url: string })),
  ),
  history: z.array(
    z.object({ at: string, step: string, note: z.optional(string), byDeletion: z.optional(boolean) }),
  ),
});

/** Version 1 marked a deleted branch only by the words of its note. */
function fromVersion1(stored: Record<string, unknown>): Record<string, unknown> {
  const history = Stored.safeParse(stored).data?.history.map((step) =>
    step.note === "Its branch was deleted." ? { ...step, byDeletion: true } : step,
  );
  return { ...stored, history };
}

const recordFile: StateFile<z.output<typeof Stored>> = {
  name: "fixes",
  version: 2,
  migrations: { 1: fromVersion1 },
  schema: Stored,
  empty: { attempts: [], history: [] },
};

/** What sweeps kept before there were records. */
const SweepNote = z.partial(
  z.object({
    inputs: string,
    asked: string,
    proposal: StoredProposal,
    row: StoredResult,
    made: z.object({ parent: string, tree: string }),
    pushed: boolean,
    url: string,
  }),
);
const noteFile: StateFile<z.output<typeof SweepNote>> = {
  name: "notes",
  version: 1,
  schema: SweepNote,
  empty: {},
};

export const hashOf = (values: readonly unknown[]) =>
  createHash("sha256").update(JSON.stringify(values)).digest("hex");

/** A short id comes from the server, so it is made safe as a branch name and a file name. */
export const recordName = ({ shortId, id }: Pick<Issue, "shortId" | "id">) =>
  (shortId ?? id).replace(/[^\w-]/g, "_");

export type Records = ReturnType<typeof openRecords>;

/** They are kept with the branches, inside `.git`, or without git in the state folder. */
export function openRecords(context: Context, checkout: Checkout) {
  const folder = checkout.sharedFolder ?? recordFolder(context, checkout);
  const pathOf = (name: string, kind = recordFile.name, ending = "json") =>
    join(folder, kind, `${name}.${ending}`);

  /** An issue's sweep note and saved patch, as a record. */
  function migrated(name: string): FixRecord {
    const notePath = pathOf(name, noteFile.name);
    const {
      inputs,
      asked: request,
      proposal,
      row: result,
      made,
      pushed,
      url,
    } = parseState(notePath, readTextFile(notePath) ?? "", noteFile) ?? {};
    const patchPath = pathOf(name, "unpublished", "patch");
    const saved = readTextFile(patchPath)
      ? parsePatchFile(checkout.repoNames[0] ?? "", readFileSync(patchPath))
      : [];
    const attempts = [
      ...(inputs || proposal || result
        ? [{ engine: result?.engine, request, inputs, proposal, result }]
        : []),
      ...(saved.length > 0
        ? [{ engine: "local", proposal: { patches: saved, reason: null, rootCause: null } }]
        : []),
    ];
    return {
      attempts: attempts as Attempt[],
      branch: made || pushed || url ? { ...made, pushed, url } : undefined,
      history: [],
    };
  }

  function read(name: string): FixRecord {
    const text = readTextFile(pathOf(name));
    const record = text === undefined ? migrated(name) : parseState(pathOf(name), text, recordFile);
    if (record) return record as FixRecord;
    throw new CliError(
      "configuration",
      `The record ${pathOf(name)} is damaged.`,
      "Delete it to go on without it.",
    );
  }

  /** A record that cannot be written must not also cost the fix that it is about. */
  function update(
    name: string,
    change: (record: FixRecord) => Partial<FixRecord>,
    step?: Omit<Step, "at">,
  ): void {
    const old = read(name);
    const { attempts, history, ...rest } = { ...old, ...change(old) };
    const steps = step ? [...history, { at: new Date(context.now()).toISOString(), ...step }] : history;
    const stored = {
      version: recordFile.version,
      ...rest,
      attempts: attempts.slice(-MAX_ATTEMPTS),
      history: steps,
    };
    try {
      writeAtomically(pathOf(name), JSON.stringify(stored), { durable: false });
      rmSync(pathOf(name, noteFile.name), { force: true });
    } catch (error) {
      if (!systemCode(error)) throw error;
      context.log.warn(`The fix could not be put on record: ${messageOf(error)}`);
    }
  }

  const names = () => [
    ...new Set(
      [recordFile.name, noteFile.name, "unpublished"]
        .flatMap((kind) => listFolder(join(folder, kind)))
        .flatMap(({ name }) => /^([\w-]+)\.(?:json|patch)$/.exec(name)?.[1] ?? []),
    ),
  ];
  /** An empty file for each issue that has had a branch in this clone. CI copies the records to other clones, but not these. */
  const markOf = (name: string) => join(folder, "branched", name);
  return {
    folder,
    pathOf,
    read,
    update,
    names,
    markBranched: (name: string) => writeAtomically(markOf(name), "", { durable: false }),
    wasBranched: (name: string) => existsSync(markOf(name)),
  };
}

/** The last thing that a person or a command did with the fix. */
export const lastStep = ({ history }: FixRecord) => history.at(-1);

/** Whether the latest fix has gone somewhere, so that another try has to begin with a new one. */
export const isSettled = (record: FixRecord) =>
  ["committed", "pushed", "accepted", "rejected"].includes(lastStep(record)?.step ?? "");

/** Why the latest fix was turned down, if it was. */
export function rejectionOf(record: FixRecord): string | undefined {
  const { step, note = "It was rejected." } = lastStep(record) ?? {};
  return step === "rejected" ? note : undefined;
}

/** The result that a branch was made with. */
export const committedResult = ({ attempts }: FixRecord) =>
  attempts.findLast(({ result }) => result?.branch)?.result;
