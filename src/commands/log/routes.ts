import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Search and follow logs",
  routes: {},
});
