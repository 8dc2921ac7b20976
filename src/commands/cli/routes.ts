import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Configure and check this CLI",
  routes: {
    defaults: () => import("./defaults.ts"),
    doctor: () => import("./doctor.ts"),
    completion: () => import("./completion.ts"),
    skill: () => import("./skill.ts"),
  },
  aliases: { fix: "doctor" },
});
