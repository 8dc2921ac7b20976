import { string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";

export default buildCommand({
  brief: "Print the token in use",
  description: "A token that is about to expire is refreshed first.",
  examples: ["sentry auth token"],
  access: "read",
  withheldFrom: ["mcp"],
  output: { schema: string, human: (token) => token },
  async run({ api }) {
    return { data: (await api.credential()).token };
  },
});
