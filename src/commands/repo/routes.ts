import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "List connected repositories",
  routes: {
    list: () => import("./list.ts"),
  },
});
