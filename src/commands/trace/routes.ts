import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Find traces, and see where their time went",
  defaultCommand: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
    logs: () => import("./logs.ts"),
  },
});
