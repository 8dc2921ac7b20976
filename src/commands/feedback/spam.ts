import { buildMove } from "./lib/move.ts";

export default buildMove("spam", {
  brief: "Mark feedback as spam",
  examples: ["sentry feedback spam WEB-F1"],
});
