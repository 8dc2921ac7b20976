import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag } from "../../lib/command/flags.ts";
import { toggle } from "../../lib/command/parameters.ts";
import { Status } from "./lib/results.ts";
import { readStatus } from "./lib/status.ts";
import { formatStatus } from "./lib/view.ts";

export default buildCommand({
  brief: "Show which token is in use, and check it",
  examples: ["sentry auth status", "sentry auth status --json --fields authenticated,source"],
  access: "read",
  flags: { showToken: toggle({ brief: "Show the whole token", withheldFrom: ["mcp"] }), fresh: freshFlag },
  output: { schema: Status, human: formatStatus },
  async run(context, { showToken }) {
    return readStatus(context, { showToken });
  },
});
