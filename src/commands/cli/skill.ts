import * as z from "zod/mini";
import { string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { toggle } from "../../lib/command/parameters.ts";
import { formatDone } from "../../lib/terminal/messages.ts";
import { composeSkill, installSkill } from "./lib/skill.ts";

export default buildCommand({
  brief: "Print or install a SKILL.md for coding agents",
  description:
    "The skill teaches an agent these commands. It is installed under ~/.claude and ~/.agents, whichever exist, or else under ~/.agents.",
  examples: ["sentry cli skill", "sentry cli skill --install"],
  access: "write",
  withheldFrom: ["mcp"],
  flags: { install: toggle({ brief: "Save it where agents look for skills" }) },
  output: {
    schema: z.object({ skill: string, installed: z.array(string) }),
    human: ({ skill, installed }, view) =>
      installed.map((path) => formatDone(`Installed ${path}`, view)).join("\n") || skill.trimEnd(),
  },
  async run({ app, home }, { install }) {
    const skill = await composeSkill(app);
    return { data: { skill, installed: install ? installSkill(home(), skill) : [] } };
  },
});
