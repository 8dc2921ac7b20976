import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { noteCall } from "./consent.ts";
import { type Rig, SENTRY } from "./rig.ts";
import { afterwards } from "./scratch.ts";

/** The official client, connected to `sentry mcp`. Having listed the tools, it checks each result against its schema. */
export async function connectMcp(rig: Rig, flags: string[] = [], [command, ...args] = SENTRY) {
  const client = new Client({ name: "test", version: "1" });
  afterwards(() => client.close());
  await client.connect(
    new StdioClientTransport({ command, args: [...args, "mcp", ...flags], cwd: rig.cwd, env: rig.env }),
  );
  const { tools } = await client.listTools();
  return {
    client,
    tools: Object.fromEntries(tools.map((tool) => [tool.name, tool])),
    call: (name: string, values = {}, options = {}) =>
      noteCall(rig.world, client.callTool({ name, arguments: values }, options), () => values.pr === true),
  };
}
