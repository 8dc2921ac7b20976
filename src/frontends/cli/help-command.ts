import * as z from "zod/mini";
import { boolean, string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { describeCommand, describeFlags } from "../../lib/command/describe.ts";
import { globalFlags } from "../../lib/command/flags.ts";
import { allOutlines, briefOf, outlineOf } from "../../lib/command/outline.ts";
import { variadicArg } from "../../lib/command/parameters.ts";
import { children, isGroup, type Leaf, type Located } from "../../lib/command/routes.ts";
import { VARIABLES } from "../../lib/command/variables.ts";
import { createView } from "../../lib/terminal/view.ts";
import { formatEnvironmentHelp, formatHelp } from "./help.ts";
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
const EnvironmentHelp = z.object({ envVars: z.array(z.object(named)), flags });
const AppHelp = z.object({ brief: string, routes: z.array(RouteHelp), ...EnvironmentHelp.shape });
const Help = z.union([AppHelp, RouteHelp, CommandHelp, EnvironmentHelp]);

async function describeRoute(located: Located): Promise<z.output<typeof RouteHelp>> {
  const commands = (await allOutlines(located)).map(describeCommand);
  return { name: located.path.join(" "), brief: await briefOf(located), commands };
}

export default buildCommand({
  brief: "Describe a command, or all of them",
  examples: [
    "sentry help issue fix",
    "sentry help environment  # Variables, and the flags of every command",
    "sentry help --json  # Every command and flag, for a script",
  ],
  access: "read",
  withheldFrom: ["mcp"],
  args: [variadicArg("command", "The words that name it", { optional: true })],
  // Each result comes with its screen, the very one that --help shows.
  output: { schema: Help, human: () => "" },
  async run(context, _flags, words) {
    const view = createView(context, context.stdout);
    const environment = { envVars: VARIABLES, flags: describeFlags(globalFlags) };
    if (words[0] === "environment") {
      const variables = VARIABLES.map(({ name, brief }) => [name, brief] as const);
      return { data: environment, screen: formatEnvironmentHelp(environment.flags, variables, view) };
    }
    const located = await routeByName(context.app, words);
    const screen = await formatHelp(located, [], view);
    if (!isGroup(located))
      return { data: describeCommand(await outlineOf(located as Located<Leaf>)), screen };
    if (located.path.length > 0) return { data: await describeRoute(located), screen };
    const routes = await Promise.all(children(located).map(describeRoute));
    return { data: { brief: located.route.brief, routes, ...environment }, screen };
  },
});
