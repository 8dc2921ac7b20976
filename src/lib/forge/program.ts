// Runs a forge's own program, which holds the user's login.
import { execFile } from "node:child_process";
import { systemCode } from "../base/errors.ts";
import { findProgram } from "../base/programs.ts";
import type { GitHost } from "../git/run.ts";

export type Program = "gh" | "glab";

/** `missing` means that the program is not installed. */
export type Answer = { ok: boolean; missing: boolean; stdout: string; stderr: string };

const PATIENCE = 120_000;
/** A job's log comes whole, and GitLab keeps up to 100 MB of one. */
const MAX_BYTES = 256 * 1024 * 1024;

/** No prompt, colour or update check, and the `git status` that they run must not rewrite the user's index. */
const UNATTENDED = {
  GH_PROMPT_DISABLED: "1",
  GH_NO_UPDATE_NOTIFIER: "1",
  GH_FORCE_TTY: "",
  GLAB_CHECK_UPDATE: "false",
  NO_COLOR: "1",
  CLICOLOR_FORCE: "0",
  GIT_OPTIONAL_LOCKS: "0",
};

export async function ask(
  { env, signal }: GitHost,
  cwd: string,
  program: Program,
  args: readonly string[],
): Promise<Answer> {
  const path = findProgram(program, env);
  if (!path) return { ok: false, missing: true, stdout: "", stderr: "" };
  const limits = { signal, timeout: PATIENCE, maxBuffer: MAX_BYTES };
  const options = { cwd, env: { ...env, ...UNATTENDED }, windowsHide: true, ...limits };
  const answer = await new Promise<Answer>((resolve) => {
    const child = execFile(path, args, options, (error, stdout, stderr) =>
      resolve({ ok: !error, missing: systemCode(error) === "ENOENT", stdout, stderr }),
    );
    child.stdin?.end();
  });
  signal.throwIfAborted();
  return answer;
}
