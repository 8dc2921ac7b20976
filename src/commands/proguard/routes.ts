import { buildGroup } from "../../lib/command/routes.ts";

export default buildGroup({
  brief: "Make obfuscated Android and Java stack traces readable",
  routes: {
    upload: () => import("./upload.ts"),
    uuid: () => import("./uuid.ts"),
  },
});
