import { buildMove } from "./lib/move.ts";

export default buildMove("resolved", {
  brief: "Mark feedback as dealt with",
  examples: ["sentry feedback resolve WEB-F1", "sentry feedback resolve WEB-F1 WEB-F2"],
});
