import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Draw and build dashboards",
  fallback: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
    create: () => import("./create.ts"),
    widget: () => import("./widget/routes.ts"),
  },
});
