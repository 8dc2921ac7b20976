import * as z from "zod/mini";
import { buildCommand } from "../../lib/command/command.ts";
import { repeated, text, toggle } from "../../lib/command/parameters.ts";

export default buildCommand({
  brief: "Serve these commands to a coding agent over MCP",
  description:
    "Speaks the Model Context Protocol on stdin and stdout until stdin closes. Each command is a tool, such as issue_list. Only those that read are offered, unless you allow more.",
  examples: [
    "sentry mcp",
    "sentry mcp --only issue,trace  # A shorter list for the model to read",
    "sentry mcp --allow-write  # Let the agent fix, resolve and delete too",
  ],
  access: "write",
  withheldFrom: ["library", "mcp"],
  flags: {
    allowWrite: toggle({ brief: "Also offer commands that change Sentry or your files" }),
    only: repeated(text({ brief: "Offer only these groups or tools", placeholder: "issue,trace" })),
  },
  output: { schema: z.undefined(), human: () => "" },
  async run(context, { allowWrite, only }) {
    const { serve } = await import("./server.ts");
    await serve(context, {
      allowWrite,
      only: only.flatMap((list) => list.split(",")).map((word) => word.trim()),
    });
    return { data: undefined };
  },
});
