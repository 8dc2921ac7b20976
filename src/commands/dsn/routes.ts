import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "List the DSNs of projects",
  routes: {
    list: () => import("./list.ts"),
  },
});
