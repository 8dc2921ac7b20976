import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Create releases, and attach their commits and deploys",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
    create: () => import("./create.ts"),
    "set-commits": () => import("./set-commits.ts"),
    finalize: () => import("./finalize.ts"),
    deploy: () => import("./deploy.ts"),
    deploys: () => import("./deploys.ts"),
    archive: () => import("./archive.ts"),
    restore: () => import("./restore.ts"),
    delete: () => import("./delete.ts"),
    "propose-version": () => import("./propose-version.ts"),
  },
});
