import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Log in and manage accounts",
  defaultCommand: "ensure",
  hidden: ["ensure"],
  routes: {
    login: () => import("./login.ts"),
    logout: () => import("./logout.ts"),
    status: () => import("./status.ts"),
    whoami: () => import("./whoami.ts"),
    list: () => import("./list.ts"),
    switch: () => import("./switch.ts"),
    refresh: () => import("./refresh.ts"),
    token: () => import("./token.ts"),
    ensure: () => import("./ensure.ts"),
  },
});
