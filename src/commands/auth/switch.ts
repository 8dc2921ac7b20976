import { urlFlag } from "../../lib/account/login-flags.ts";
import { AccountSummary } from "../../lib/account/results.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { optionalArg } from "../../lib/command/parameters.ts";

export default buildCommand({
  brief: "Choose which stored account is used",
  description:
    "An organization that the chosen account is not in is still reached through an account that is.",
  examples: [
    "sentry auth switch",
    "sentry auth switch me@example.com",
    "sentry auth switch sentry.example.com",
  ],
  access: "write",
  withheldFrom: ["mcp"],
  args: [
    optionalArg("account", "An email address, an id or a host; the other one, or a prompt, if left out"),
  ],
  flags: { url: urlFlag },
  output: {
    schema: AccountSummary,
    human: async () => (await import("../../lib/formatters/auth.ts")).formatSwitch,
  },
  async run(context, { url }, name) {
    const { switchAccount } = await import("../../lib/account/switch.ts");
    return switchAccount(context, name, url);
  },
});
