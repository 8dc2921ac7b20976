import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Read and triage what users wrote",
  defaultCommand: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
    resolve: () => import("./resolve.ts"),
    unresolve: () => import("./unresolve.ts"),
    spam: () => import("./spam.ts"),
  },
  aliases: { reopen: "unresolve" },
});
