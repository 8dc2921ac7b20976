import { type Arg, repeated, text, variadicArg } from "../../../lib/command/parameters.ts";
import { issueArg } from "../../../lib/resolve/issue.ts";

/** To a program `issue` is one issue with one result, so several have a key of their own. */
export const issuesFlag = repeated(
  text({ brief: "Several issues, in place of issue", withheldFrom: ["cli"] }),
);

/** Optional, as `issuesFlag` may stand in for it. */
export function issuesArg(brief = issueArg.brief): Arg<string[]> {
  return { ...variadicArg(issueArg.name, brief, { optional: true }), oneByKey: true };
}
