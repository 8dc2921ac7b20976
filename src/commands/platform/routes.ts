import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "List the platforms that a project can have",
  routes: {
    list: () => import("./list.ts"),
  },
});
