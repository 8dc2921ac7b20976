import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Read, create and delete projects",
  fallback: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
    create: () => import("./create.ts"),
    delete: () => import("./delete.ts"),
  },
});
