import { CliError, invalidValue } from "../base/errors.ts";
import { durationFlag, freshFlag } from "../command/flags.ts";
import {
  choice,
  type FlagValues,
  flagName,
  integer,
  parsed,
  repeated,
  text,
  toggle,
} from "../command/parameters.ts";

/** What every server takes. Older ones refuse more, and say so themselves. */
export const SAFE_INSTRUCTION = 1000;
/** The most that any server takes. */
export const LONGEST_INSTRUCTION = 10_000;

function notBlank(input: string, name: string): string {
  if (!input.trim()) throw invalidValue(name, input, "some text");
  return input;
}

/** The flags of every command that waits for a Seer run. */
export const seerFlags = {
  answer: repeated(parsed(notBlank, { brief: "Answer Seer's pending question", placeholder: "text" })),
  force: toggle({ brief: "Start a new run although one exists, or the issue has no stack trace" }),
  timeout: durationFlag("Stop waiting for Seer after this long; the run goes on", "10m"),
  fresh: freshFlag,
};
export type SeerFlags = FlagValues<typeof seerFlags>;

export const fixFlags = {
  apply: toggle({ brief: "Write the fix to the working tree without asking" }),
  verify: parsed(notBlank, {
    brief: "Apply, run this shell command at the repository root, and undo if it fails",
    placeholder: "command",
    withheldFrom: ["mcp"],
  }),
  prove: toggle({
    brief: "Keep the fix only if a test fails without it and passes with it",
    withheldFrom: ["mcp"],
  }),
  attempts: integer({
    brief: "With --prove or --verify: tries in all; each failure's output is sent back",
    default: "1",
    min: 1,
    max: 20,
    withheldFrom: ["mcp"],
  }),
  // A commit runs the repository's hooks, which are shell commands.
  commit: toggle({ brief: "Apply, then commit just the patched files", withheldFrom: ["mcp"] }),
  message: parsed(notBlank, {
    brief: "With --commit: the message, to which the Fixes line is added",
    placeholder: "text",
    withheldFrom: ["mcp"],
  }),
  pr: toggle({ brief: "Open pull requests, after any --prove or --verify has passed" }),
  diff: toggle({ brief: "Print only a patch for git apply", withheldFrom: ["mcp"] }),
  instruction: parsed(notBlank, {
    brief: "Guide a new run, or have a finished one revised",
    placeholder: "text",
  }),
  ...seerFlags,
  repo: text({ brief: "Take this checkout to be that repository", placeholder: "owner/name" }),
  engine: choice(["seer", "local"], { brief: "Who writes the fix", placeholder: "name", default: "seer" }),
  model: text({ brief: "With --engine local: the model to use", placeholder: "provider/id" }),
  stream: toggle({ brief: "Print events as JSON lines, and read answers from stdin", withheldFrom: ["mcp"] }),
};
export type FixFlags = FlagValues<typeof fixFlags>;

export function asksToApply(flags: FixFlags): boolean {
  return flags.apply || flags.commit || flags.prove || flags.verify !== undefined;
}

export function checkEngineFlags({ engine, model }: Pick<FixFlags, "engine" | "model">): void {
  if (engine === "seer" && model)
    throw new CliError("usage", "--model needs --engine local.", "Seer chooses its own model.");
}

/** Refuses flags that contradict each other, before anything is spent. */
export function checkFixFlags(flags: FixFlags): void {
  const refuse = (message: string, hint: string) => {
    throw new CliError("usage", message, hint);
  };
  const withDiff = (["apply", "verify", "prove", "commit", "pr", "stream"] as const).find(
    (key) => flags[key],
  );
  if (flags.diff && withDiff)
    refuse(`--diff only prints, so it does not go with ${flagName(withDiff)}.`, "Leave one of them out.");
  if (flags.message && !flags.commit)
    refuse("--message needs --commit.", "To guide the fix, use --instruction.");
  if (flags.attempts > 1 && !flags.verify && !flags.prove)
    refuse(
      "--attempts needs --verify or --prove.",
      "Add --prove, so that a test decides whether to try again.",
    );
  checkEngineFlags(flags);
  if (flags.repo !== undefined && !/^[^/]+(\/[^/]+)+$/.test(flags.repo))
    throw invalidValue("--repo", flags.repo, "owner/name, as in acme/shop");

  const length = [...(flags.instruction ?? "")].length;
  if (flags.engine === "seer" && length > LONGEST_INSTRUCTION) {
    throw new CliError(
      "invalid_value",
      `--instruction has ${length} characters; Seer takes at most ${LONGEST_INSTRUCTION}.`,
      "Shorten it.",
    );
  }
}
