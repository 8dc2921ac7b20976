import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Search and inspect spans",
  defaultCommand: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
  },
});
