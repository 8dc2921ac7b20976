import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Read traces",
  routes: {},
});
