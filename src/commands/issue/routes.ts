import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Fix, read and triage issues",
  defaultCommand: "view",
  routes: {
    list: () => import("./list.ts"),
    view: () => import("./view.ts"),
    context: () => import("./context.ts"),
    fix: () => import("./fix.ts"),
    sweep: () => import("./sweep.ts"),
    undo: () => import("./undo.ts"),
    explain: () => import("./explain.ts"),
    plan: () => import("./plan.ts"),
    events: () => import("./events.ts"),
    tags: () => import("./tags.ts"),
    resolve: () => import("./resolve.ts"),
    unresolve: () => import("./unresolve.ts"),
    archive: () => import("./archive.ts"),
    assign: () => import("./assign.ts"),
    comment: () => import("./comment.ts"),
    activity: () => import("./activity.ts"),
    attachments: () => import("./attachments.ts"),
    link: () => import("./link.ts"),
    unlink: () => import("./unlink.ts"),
    merge: () => import("./merge.ts"),
  },
  aliases: { reopen: "unresolve", ignore: "archive" },
});
