import type { Context } from "../command/context.ts";
import type { Checkout } from "../git/checkout.ts";
import type { ResolvedIssue } from "../resolve/issue.ts";
import type { FixFlags } from "./flags.ts";

export type Job = ResolvedIssue & {
  context: Context;
  flags: FixFlags;
  checkout: Checkout;
  /** The command line for this issue and checkout. */
  again: string;
  /** The same with the flags that were given, to go on with this very fix. */
  resume: string;
};
