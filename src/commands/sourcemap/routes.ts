import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Prepare and upload source maps",
  routes: {},
});
