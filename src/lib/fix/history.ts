// Earlier fixes of an issue, and how they fared, in words for whoever fixes it next.

import { shorten } from "../base/text.ts";
import type { Patch } from "../patch/patch.ts";
import { committedResult, type FixRecord } from "./record.ts";

const MAX_TEXT = 600;

/** `merged` tells of those that reached the default branch, and the record of one that did not. */
export function earlierFixes(merged: { notes: string[] } | undefined, record: FixRecord): string[] {
  const notes = merged?.notes ?? [];
  const rejection = record.history.findLast(({ step }) => step === "rejected");
  if (!rejection) return notes;
  const { artifacts, patches = [] } = committedResult(record) ?? {};
  const paths = patches.map(({ path }) => path).join(", ");
  const what = artifacts?.root_cause?.change ?? (paths && `a change to ${paths}`);
  const why = rejection.note ?? "No reason was given.";
  return [...notes, `A fix was rejected${what && ` (${shorten(what, MAX_TEXT)})`}: ${why}`];
}

/** Why these very patches were rejected, if they were. */
export function rejectionOfSame(record: FixRecord, patches: readonly Patch[]): string | undefined {
  const { step, note, byDeletion } = record.history.findLast(({ step }) => step !== "proposed") ?? {};
  if (step !== "rejected" || byDeletion) return undefined;
  const [before, now] = [committedResult(record)?.patches ?? [], patches].map((each) =>
    each
      .map(({ diff }) => diff)
      .sort()
      .join(""),
  );
  return before === now ? (note ?? "No reason was given.") : undefined;
}
