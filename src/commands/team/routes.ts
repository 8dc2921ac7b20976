import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "List teams",
  routes: {
    list: () => import("./list.ts"),
  },
});
