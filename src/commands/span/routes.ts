import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Search and inspect spans",
  fallback: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
  },
});
