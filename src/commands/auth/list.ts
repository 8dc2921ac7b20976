import * as z from "zod/mini";
import { buildCommand } from "../../lib/command/command.ts";
import { listAccounts } from "./lib/manage.ts";
import { ListedAccount } from "./lib/results.ts";
import { formatAccounts } from "./lib/view.ts";

export default buildCommand({
  brief: "List the accounts stored on this computer",
  examples: ["sentry auth list", "sentry auth list --json --fields host,email"],
  access: "read",
  withheldFrom: ["mcp"],
  output: {
    schema: z.array(ListedAccount),
    human: formatAccounts,
  },
  async run(context) {
    return listAccounts(context);
  },
});
