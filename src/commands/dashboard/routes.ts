import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Draw and edit dashboards",
  routes: {},
});
