import * as z from "zod/mini";
import { boolean, string } from "../base/schema.ts";
import type { Remedy } from "../workspace/grants.ts";

/** What a careful reviewer would point at in a fix that is kept. */
export const Doubt = z.object({
  kind: z.enum([
    "other_error",
    "untested_change",
    "old_test_changed",
    "weak_test",
    "special_case",
    "suite_failing",
  ]),
  message: string,
});
export type Doubt = z.output<typeof Doubt>;

export const Proof = z.object({
  status: z.enum(["reproduced", "no_test", "not_reproduced", "inconclusive", "failed"]),
  by: z.enum(["tests", "exit_code"]),
  /** The tests that went from failing to passing. */
  cases: z.array(string),
  doubts: z.array(Doubt),
  /** The paths of the change's test part. */
  tests: z.array(string),
  /** Null where there is no issue to compare with. */
  same_error: z.nullable(boolean),
  /** How those tests failed. */
  output: string,
  /** Git's id of the tree that was tested. */
  tree: z.nullable(string),
});
export type Proof = z.output<typeof Proof>;

/** Each way in which a change can fall short of a proof, with the status that it gets. */
export const FLAWS = {
  no_test: "no_test",
  passes_without: "not_reproduced",
  not_run: "not_reproduced",
  cannot_load: "inconclusive",
  varies: "inconclusive",
  needs_packages: "inconclusive",
  reads_source: "inconclusive",
  knows_of_tests: "inconclusive",
  other_command: "inconclusive",
  no_change: "inconclusive",
  fails: "failed",
  only_tests: "failed",
  breaks: "failed",
  adds_errors: "failed",
  countered: "failed",
} as const;
export type Flaw = keyof typeof FLAWS;

/** Why no revision of a fix could do better. A `remedy` likely would, and so might more of a sparse checkout. */
export type Obstacle = {
  kind: "cannot_run" | "fails_anyway" | "needs_packages";
  remedy?: Remedy;
  isSparse?: boolean;
};

/** With no flaw, the change has passed. */
export type Verdict = {
  command: string;
  /** The command's usual output, from its last run with the fix. */
  output: string;
  proof: Proof | null;
  flaw?: Flaw;
  /** The test or the step that shows the flaw, and its output or its line of code. */
  culprit?: string;
  evidence?: string;
  obstacle?: Obstacle;
};

/** `output` events are for a screen, and `stays` is for lines that should remain on it. */
export type TestEvent =
  | { type: "progress"; step: "verify" | "prove"; message: string }
  | { type: "output"; lines: string; stays: boolean };
