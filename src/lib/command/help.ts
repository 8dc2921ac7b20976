import type { View } from "../terminal/view.ts";
import type { Command } from "./command.ts";
import { CliError } from "./errors.ts";
import { globalFlags } from "./flags.ts";
import { asksForHelp } from "./locate.ts";
import { type Arg, type Flag, flagName } from "./parameters.ts";
import { children, type Group, isGroup, type Located } from "./routes.ts";
import { fieldNames } from "./schema.ts";

type Row = readonly [term: string, meaning: string];

export function argUsage({ name, optional, variadic }: Arg): string {
  const word = variadic ? `${name}...` : name;
  return optional ? `[${word}]` : `<${word}>`;
}

export function flagUsage(key: string, flag: Flag): string {
  const value = flag.placeholder ?? "value";
  const suffix = flag.type === "boolean" ? "" : flag.bare ? ` [${value}]` : ` <${value}>`;
  return `${flag.short ? `-${flag.short[0]}, ` : ""}${flagName(key)}${suffix}`;
}

export function flagMeaning(flag: Flag): string {
  const notes = [
    flag.required && "required",
    flag.repeatable && flag !== globalFlags.fields && "repeatable",
    flag.default && `default ${flag.default}`,
  ].filter(Boolean);
  return `${flag.brief}${flag.values ? `: ${flag.values.join(", ")}` : ""}${notes.length ? ` (${notes.join(", ")})` : ""}`;
}

/** Help is our own plain text, so it is wrapped without the width tables that would slow its start. */
function wrapWords(text: string, width: number): string[] {
  const line = new RegExp(`\\S.{0,${Math.max(width, 20) - 1}}(?=\\s|$)|\\S+`, "g");
  return text.split("\n").flatMap((paragraph) => paragraph.match(line) ?? [""]);
}

function layout({ style, width: available }: View) {
  const width = Math.min(available, 110);
  return {
    prose: (text: string, indent = 0) => wrapWords(text, width - indent),
    section: (title: string, lines: readonly string[]) =>
      lines.length > 0 && [style.bold(title), ...lines.map((line) => `  ${line}`)].join("\n"),
    rows(rows: readonly Row[]) {
      const column = Math.max(0, ...rows.map(([term]) => term.length)) + 2;
      return rows.flatMap(([term, meaning]) =>
        wrapWords(meaning, width - column - 2).map(
          (line, index) => (index === 0 ? style.cyan(term.padEnd(column)) : " ".repeat(column)) + line,
        ),
      );
    },
    examples: (examples: readonly string[]) =>
      examples.flatMap((example) => {
        const [line = "", remark] = example.split(/\s+# /);
        return remark ? [style.dim(`# ${remark}`), line] : [line];
      }),
  };
}

function commandHelp(name: string, command: Command, view: View): Array<string | false> {
  const { prose, section, rows, examples } = layout(view);
  const flags = Object.entries({ ...command.flags, ...globalFlags, ...command.flags })
    .filter(([, flag]) => !flag.hidden)
    .map(([key, flag]): Row => [`${flag.short ? "" : "    "}${flagUsage(key, flag)}`, flagMeaning(flag)]);
  return [
    prose([command.brief, command.description].filter(Boolean).join("\n\n")).join("\n"),
    section("Usage", [[name, ...command.args.map(argUsage), "[flags]"].join(" ")]),
    section("Arguments", rows(command.args.map((arg) => [arg.name, arg.brief]))),
    section("Flags", rows(flags)),
    section("Examples", examples(command.examples)),
    section("JSON fields", prose(fieldNames(command.output.schema).join(", "), 2).filter(Boolean)),
  ];
}

async function groupHelp(name: string, group: Located<Group>, view: View): Promise<Array<string | false>> {
  const { prose, section, rows } = layout(view);
  const commands = (await children(group)).map(({ path, route }): Row => [path.at(-1) ?? "", route.brief]);
  return [
    prose(group.route.brief).join("\n"),
    section("Usage", [`${name} <command> [flags]`]),
    section("Commands", rows(commands)),
    view.style.dim(`Run \`${name} <command> --help\` for flags and examples.`),
  ];
}

/** The help screen of a route. `flags` are those that were typed with it: a group takes none of its own. */
export async function formatHelp(located: Located, flags: readonly string[], view: View): Promise<string> {
  const name = ["sentry", ...located.path].join(" ");
  const known = ["-v", ...Object.keys(globalFlags).map(flagName)];
  const unknown = flags.find((word) => word.startsWith("-") && !known.includes(word.split("=")[0] ?? ""));
  if (unknown && !asksForHelp(flags)) {
    throw new CliError(
      "usage",
      `\`${name}\` needs a command before ${unknown}.`,
      `Run \`${name} --help\` to see them.`,
    );
  }
  const sections = isGroup(located)
    ? await groupHelp(name, located, view)
    : commandHelp(name, located.route as Command, view);
  return sections.filter(Boolean).join("\n\n");
}
