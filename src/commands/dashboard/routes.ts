import { buildGroup } from "../../lib/command/routes.ts";
import widget from "./widget/routes.ts";

export default buildGroup({
  brief: "Draw and build dashboards",
  defaultCommand: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
    create: () => import("./create.ts"),
    widget,
    revisions: () => import("./revisions.ts"),
    restore: () => import("./restore.ts"),
  },
  aliases: { history: "revisions" },
});
