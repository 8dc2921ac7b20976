import { buildGroup } from "../../../lib/command/routes.ts";

export default buildGroup({
  brief: "Add, edit and delete a dashboard's widgets",
  routes: {
    add: () => import("./add.ts"),
    edit: () => import("./edit.ts"),
    delete: () => import("./delete.ts"),
  },
});
