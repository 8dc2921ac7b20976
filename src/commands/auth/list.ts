import * as z from "zod/mini";
import { buildCommand } from "../../lib/command/command.ts";
import { ListedAccount } from "./lib/results.ts";

export default buildCommand({
  brief: "List the accounts stored on this computer",
  examples: ["sentry auth list", "sentry auth list --json --fields host,email"],
  access: "read",
  withheldFrom: ["mcp"],
  output: {
    schema: z.array(ListedAccount),
    human: async () => (await import("./lib/view.ts")).formatAccounts,
  },
  async run(context) {
    const { listAccounts } = await import("./lib/manage.ts");
    return listAccounts(context);
  },
});
