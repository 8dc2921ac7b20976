import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Search and follow logs",
  fallback: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
  },
});
