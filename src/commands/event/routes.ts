import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Read the events of an issue, or send one",
  defaultCommand: "view",
  routes: {
    list: () => import("../issue/events.ts"),
    send: () => import("./send.ts"),
    view: () => import("./view.ts"),
  },
});
