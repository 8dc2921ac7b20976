import { repeated, text } from "../../../lib/command/parameters.ts";

/** To a program `issue` is one issue with one result, so several have a key of their own. */
export const issuesFlag = repeated(
  text({ brief: "Several issues, in place of issue", withheldFrom: ["cli"] }),
);
