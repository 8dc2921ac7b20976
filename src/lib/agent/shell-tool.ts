import * as z from "zod/mini";
import { messageOf } from "../command/errors.ts";
import { loadPi } from "./pi.ts";
import { countInput, defineTool, type Tool, textInput } from "./tool.ts";

const KEPT_BYTES = 30_000;
const USUAL_SECONDS = 300;

type Shell = { cwd: string; env: Record<string, string>; approve(): Promise<void> };

export function shellTool({ cwd, env, approve }: Shell): Tool {
  return defineTool({
    name: "bash",
    description:
      "Run a bash command in the working directory, and get the end of its output. It has no terminal and no input.",
    input: z.object({
      command: textInput("The command"),
      timeout: countInput(`Seconds after which it is stopped; ${USUAL_SECONDS} if left out`, 3600),
    }),
    summary: ({ command }) => `$ ${command}`,
    async run({ command, timeout = USUAL_SECONDS }, signal) {
      await approve();
      let output = Buffer.alloc(0);
      const onData = (data: Buffer) => {
        output = Buffer.concat([output, data]).subarray(-KEPT_BYTES);
      };
      const trouble = await (await loadPi())
        .createLocalBashOperations()
        .exec(command, cwd, { env, signal, timeout, onData })
        .then(
          ({ exitCode }) =>
            exitCode !== 0 && (exitCode ? `Exited with code ${exitCode}.` : "Killed by a signal."),
          (error: unknown) => messageOf(error).replace(/^timeout:(\d+)/, "Stopped after $1 s."),
        );
      const text =
        `${output.length === KEPT_BYTES ? "…" : ""}${output.toString().trimEnd()}` || "(no output)";
      if (trouble) throw new Error(`${trouble}\n${text}`);
      return text;
    },
  });
}
