import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "See what a user did before an error",
  defaultCommand: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
    download: () => import("./download.ts"),
  },
});
