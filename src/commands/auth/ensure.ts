import { loginFlags } from "../../lib/account/login-flags.ts";
import { Status } from "../../lib/account/results.ts";
import { buildCommand } from "../../lib/command/command.ts";

/** What a bare `sentry auth` runs. */
export default buildCommand({
  brief: "Log in if need be, and show the status",
  examples: ["sentry auth"],
  access: "write",
  hidden: true,
  withheldFrom: ["library", "mcp"],
  flags: loginFlags,
  output: { schema: Status, human: async () => (await import("../../lib/formatters/auth.ts")).formatStatus },
  async run(context, flags) {
    const { readStatus } = await import("../../lib/account/status.ts");
    const asksForLogin =
      flags.token !== undefined ||
      flags.url !== undefined ||
      flags.force ||
      flags.readOnly ||
      flags.scope.length > 0;
    const status = asksForLogin ? undefined : await readStatus(context);
    if (status && status.failure?.code !== "not_logged_in") return status;

    const { logInAsAsked } = await import("../../lib/account/login-request.ts");
    const { data, hint } = await logInAsAsked(context, flags);
    return { ...(await readStatus(context, { site: { url: data.host, source: "this login" } })), hint };
  },
});
