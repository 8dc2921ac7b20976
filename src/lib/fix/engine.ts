import type { Patch } from "../patch/patch.ts";

/** A line of news from an engine at work. `step` names the stage, such as `root_cause` or `code_changes`. */
export type Progress = { type: "progress"; step: string; message: string };

/** What an engine came back with. With no patches, `reason` says why. */
export type Proposal = {
  patches: Patch[];
  reason: string | null;
  rootCause: { description: string } | null;
  /** Tokens spent so far, where the user's own model spends them. */
  usage?: { model: string; input_tokens: number; output_tokens: number };
};

/** A source of patches. Review, apply, verify, commit and undo are the pipeline's, whichever engine it is. */
export type Engine = {
  /** The first call makes a fix, guided by `instruction`; each later call revises it. Patches are always the whole fix. */
  propose(instruction: string | undefined): AsyncGenerator<Progress, Proposal>;
  /** Called on every way out. */
  dispose(): Promise<void>;
};
