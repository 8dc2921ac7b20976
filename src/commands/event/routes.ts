import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Read the events of an issue",
  defaultCommand: "view",
  routes: {
    list: () => import("../issue/events.ts"),
    view: () => import("./view.ts"),
  },
});
