import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Run scheduled jobs under a cron monitor",
  defaultCommand: "list",
  routes: {
    list: () => import("./list.ts"),
    run: () => import("./run.ts"),
  },
});
