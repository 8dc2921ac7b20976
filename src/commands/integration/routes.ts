import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "List what is connected: GitHub, Slack, Jira and the like",
  routes: {
    list: () => import("./list.ts"),
  },
});
