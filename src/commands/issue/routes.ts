import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Fix, read and triage issues",
  fallback: "view",
  routes: {
    fix: () => import("./fix.ts"),
    undo: () => import("./undo.ts"),
    explain: () => import("./explain.ts"),
    plan: () => import("./plan.ts"),
    view: () => import("./view.ts"),
  },
});
