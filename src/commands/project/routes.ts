import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Read, create and delete projects",
  defaultCommand: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
    create: () => import("./create.ts"),
    delete: () => import("./delete.ts"),
  },
});
