import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Log in and manage accounts",
  routes: {},
});
