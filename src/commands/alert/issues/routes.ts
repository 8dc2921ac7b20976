import { buildGroup } from "../../../lib/command/routes.ts";

export default buildGroup({
  brief: "Alerts on issues",
  defaultCommand: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
  },
});
