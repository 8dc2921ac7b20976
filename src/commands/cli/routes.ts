import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Configure and check this CLI",
  routes: {
    completion: () => import("./completion.ts"),
    skill: () => import("./skill.ts"),
  },
});
