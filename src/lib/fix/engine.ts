import type { Usage } from "../agent/usage.ts";
import type { CliError } from "../base/errors.ts";
import type { BaseCommits, Patch } from "../patch/patch.ts";
import type { EngineEvent, Question, RootCause, Solution } from "./events.ts";

/** What an engine came back with. With no patches, it has a `question`, or `reason` says why. */
export type Proposal = {
  patches: Patch[];
  baseCommits?: BaseCommits;
  reason: string | null;
  rootCause: RootCause | null;
  eventId?: string;
  solution?: Solution | null;
  question?: Question;
  run?: { run_id: number | null; sentry_run_id: string | null; status: string };
  pullRequestUrls?: string[];
  usage?: Usage;
};

/** A source of patches. Review, apply, verify, commit and undo are the pipeline's, whichever engine it is. */
export type Engine = {
  /** The first call makes a fix, guided by `instruction`; each later call revises it. Patches are always the whole fix. */
  propose(instruction: string | undefined): AsyncGenerator<EngineEvent, Proposal>;
  /** Publishes the last proposal. Some repositories may succeed while others fail. */
  openPullRequests?(): Promise<{ urls: string[]; failure?: CliError }>;
  /** The tokens spent so far, those of a proposal that failed included. */
  usage?(): Usage;
  /** Called on every way out. */
  dispose(): Promise<void>;
};
