import * as z from "zod/mini";
import { boolean, string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { describeCommand, describeFlags } from "../../lib/command/describe.ts";
import { globalFlags } from "../../lib/command/flags.ts";
import { allOutlines, briefOf, outlineOf } from "../../lib/command/outline.ts";
import { variadicArg } from "../../lib/command/parameters.ts";
import { children, isGroup, type Leaf, type Located } from "../../lib/command/routes.ts";
import { VARIABLES } from "../../lib/command/variables.ts";
import type { View } from "../../lib/terminal/view.ts";
import { formatCommandHelp, formatGroupHelp } from "./help.ts";
import { routeByName } from "./router.ts";

const named = { name: string, brief: string };
const strings = z.array(string);
const flags = z.array(
  z.object({
    ...named,
    usage: string,
    type: z.enum(["boolean", "string", "number"]),
    values: z.nullable(strings),
    default: z.nullable(string),
    optional: boolean,
    variadic: boolean,
    hidden: boolean,
  }),
);
const CommandHelp = z.object({
  path: string,
  brief: string,
  description: z.nullable(string),
  usage: string,
  access: z.enum(["read", "write", "destructive"]),
  positionals: z.array(z.object({ ...named, optional: boolean, variadic: boolean })),
  flags,
  aliases: z.record(string, string),
  examples: strings,
  jsonFields: strings,
});
const RouteHelp = z.object({ ...named, commands: z.array(CommandHelp) });
const AppHelp = z.object({
  brief: string,
  routes: z.array(RouteHelp),
  envVars: z.array(z.object(named)),
  flags,
});
const Help = z.union([AppHelp, RouteHelp, CommandHelp]);

async function describeRoute(located: Located): Promise<z.output<typeof RouteHelp>> {
  const commands = (await allOutlines(located)).map(describeCommand);
  return { name: located.path.join(" "), brief: await briefOf(located), commands };
}

function formatHelp(help: z.output<typeof Help>, view: View): string {
  if ("path" in help) return formatCommandHelp(help, view);
  const row = ({ name, brief }: { name: string; brief: string }) => [name, brief] as const;
  if ("routes" in help) {
    const [commands, variables] = [help.routes.map(row), help.envVars.map(row)];
    return formatGroupHelp({ name: "sentry", brief: help.brief, commands, variables }, view);
  }
  const name = `sentry ${help.name}`;
  const commands = help.commands.map(({ path, brief }) => row({ name: path.slice(name.length + 1), brief }));
  return formatGroupHelp({ name, brief: help.brief, commands }, view);
}

export default buildCommand({
  brief: "Describe a command, or all of them",
  examples: ["sentry help issue fix", "sentry help --json  # Every command and flag, for a script"],
  access: "read",
  withheldFrom: ["mcp"],
  args: [variadicArg("command", "The words that name it", { optional: true })],
  output: { schema: Help, human: formatHelp },
  async run({ app }, _flags, words) {
    const located = await routeByName(app, words);
    if (!isGroup(located)) return { data: describeCommand(await outlineOf(located as Located<Leaf>)) };
    if (located.path.length > 0) return { data: await describeRoute(located) };
    const routes = await Promise.all(children(located).map(describeRoute));
    return { data: { brief: app.brief, routes, envVars: VARIABLES, flags: describeFlags(globalFlags) } };
  },
});
