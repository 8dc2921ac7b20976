import * as z from "zod/mini";
import { string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { text } from "../../lib/command/parameters.ts";
import type { View } from "../../lib/terminal/view.ts";
import { PLATFORMS } from "./lib/platforms.ts";

/** In columns at a terminal, as `ls` does it, and one to a line in a pipe. */
function formatPlatforms(names: string[], { width }: View): string {
  if (names.length === 0) return "No platforms found.";
  const cell = Math.max(...names.map(({ length }) => length)) + 2;
  const columns = Number.isFinite(width) ? Math.max(1, Math.floor((width + 2) / cell)) : 1;
  const height = Math.ceil(names.length / columns);
  const line = (_: unknown, row: number) =>
    names
      .flatMap((name, index) => (index % height === row ? name.padEnd(cell) : []))
      .join("")
      .trimEnd();
  return Array.from({ length: height }, line).join("\n");
}

export default buildCommand({
  brief: "List the platforms that `project create` takes",
  description: "The list is built in, so it needs no login. Your server may know more, or fewer.",
  examples: ["sentry platform list", "sentry platform list -q python"],
  access: "read",
  flags: { search: text({ brief: "Part of the name", short: "q", placeholder: "text" }) },
  output: { schema: z.array(string), human: formatPlatforms },
  async run(_context, { search = "" }) {
    return { data: PLATFORMS.filter((name) => name.includes(search.trim().toLowerCase())) };
  },
});
