import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { CliError } from "./errors.ts";
import type { Log } from "./host.ts";

/** Those of the paths on a command line that exist, each once. Another is an error, or with `allowMissing` a warning. */
export function existingPaths(
  { cwd, log }: { cwd: string; log: Log },
  names: readonly string[],
  { allowMissing = false, hint = "Check the path, and that the build has run." } = {},
): string[] {
  return [...new Set(names)].filter((name) => {
    // A variable that CI left unset arrives as an empty word, which must not mean the whole working folder.
    if (name && existsSync(resolve(cwd, name))) return true;
    const message = name ? `${resolve(cwd, name)} does not exist.` : "One of the paths is empty.";
    if (!allowMissing) throw new CliError("invalid_value", message, hint);
    log.warn(message);
    return false;
  });
}
