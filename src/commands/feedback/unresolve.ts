import { buildMove } from "./lib/move.ts";

export default buildMove("unresolved", {
  brief: "Return resolved feedback, or spam, to the inbox",
  examples: ["sentry feedback unresolve WEB-F1"],
});
