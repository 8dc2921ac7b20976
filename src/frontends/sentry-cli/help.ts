import { formatDetails, formatSection, joinBlocks } from "../../lib/terminal/table.ts";
import type { View } from "../../lib/terminal/view.ts";
import { commandName, type Parsed } from "./parse.ts";

export function formatHelp({ path, node, options }: Parsed, view: View): string {
  const commands = "commands" in node ? Object.entries(node.commands) : [];
  const operands = "run" in node ? (node.args ?? "") : "<COMMAND>";
  const list = (title: string, rows: Array<[string, string | undefined]>) =>
    formatSection(title, (inner) => formatDetails(rows, inner), view);
  return joinBlocks([
    node.brief,
    `Usage: ${commandName(path)} [OPTIONS] ${operands}`.trim(),
    list(
      "Commands:",
      commands.map(([name, { brief }]) => [name, brief]),
    ),
    list(
      "Options:",
      options.map(({ syntax, brief }) => [syntax, brief]),
    ),
  ]);
}
