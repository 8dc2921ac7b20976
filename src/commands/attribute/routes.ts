import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "List what spans, logs and metrics can be searched by",
  routes: {
    list: () => import("./list.ts"),
  },
});
