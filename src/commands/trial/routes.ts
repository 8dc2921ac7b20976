import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "List and start product trials",
  routes: {},
});
