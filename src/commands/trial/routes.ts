import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "List and start product trials",
  defaultCommand: "list",
  routes: {
    list: () => import("./list.ts"),
    start: () => import("./start.ts"),
  },
});
