import type { Context } from "../../../../lib/command/context.ts";
import type { Destination } from "../../../../lib/forge/pull-request.ts";
import type { Checkout } from "../../../../lib/git/checkout.ts";
import type { SweepFlags } from "./flags.ts";
import type { Notes } from "./notes.ts";
import type { SweepEvent } from "./result.ts";

/** What all the issues of one sweep share. */
export type Sweep = {
  context: Context;
  flags: SweepFlags;
  /** The user's own, which is only read. */
  checkout: Checkout;
  base: string;
  /** Only with `--pr`. */
  destination: Destination | undefined;
  /** For notes and locks, which all sweeps of the repository share. */
  folder: string;
  notes: Notes;
  inputs: string;
  emit(event: SweepEvent): void;
};
