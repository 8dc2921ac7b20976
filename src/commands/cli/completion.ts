import * as z from "zod/mini";
import { CliError, invalidValue } from "../../lib/base/errors.ts";
import { string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { optionalArg } from "../../lib/command/parameters.ts";
import { SCRIPTS } from "./lib/completion-scripts.ts";

const SHELLS = ["bash", "zsh", "fish"] as const;

export default buildCommand({
  brief: "Print the completion script for a shell",
  description:
    "Completes commands, flags and their values, and the organizations and projects that earlier commands have looked up. It never uses the network.",
  examples: [
    'eval "$(sentry cli completion bash)"  # In ~/.bashrc',
    'eval "$(sentry cli completion zsh)"  # In ~/.zshrc, after compinit',
    "sentry cli completion fish | source  # In ~/.config/fish/config.fish",
  ],
  access: "read",
  withheldFrom: ["mcp"],
  args: [{ ...optionalArg("shell", "bash, zsh or fish; taken from $SHELL if left out"), values: SHELLS }],
  output: {
    schema: z.object({ shell: z.enum(SHELLS), script: string }),
    human: ({ script }) => script.trimEnd(),
  },
  async run({ env }, _flags, named) {
    const wanted = named ?? /(\w+)(\.exe)?$/.exec(env.SHELL ?? "")?.[1];
    const shell = SHELLS.find((each) => each === wanted);
    if (!shell && named) throw invalidValue("<shell>", named, "bash, zsh or fish");
    if (!shell) throw new CliError("usage", "$SHELL is not bash, zsh or fish.", "Name one of them.");
    return { data: { shell, script: SCRIPTS[shell] } };
  },
});
