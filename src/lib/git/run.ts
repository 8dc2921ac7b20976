import { spawn } from "node:child_process";
import { devNull } from "node:os";
import { CliError, interrupted, systemCode } from "../base/errors.ts";
import type { Env, Host } from "../base/host.ts";
import { findProgram } from "../base/programs.ts";

export type GitHost = Pick<Host, "env" | "signal">;

type Options = {
  input?: string | Uint8Array;
  env?: Env;
  /** For asking where the hooks are. No call runs one: they run in a workspace. */
  findsHooks?: boolean;
};

/** `missing` means that git is not installed. */
export type GitResult = { ok: boolean; missing: boolean; stdout: Buffer; stderr: string };

/** Set when we are run from a hook or an alias; they would point git away from the folder that we name. */
const REDIRECTS = /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|OBJECT_DIRECTORY|PREFIX|\w+_PATHSPECS)$/;

/** For a step that has to finish even after Ctrl+C. */
export function unstoppable({ env }: GitHost): GitHost {
  return { env, signal: new AbortController().signal };
}

/** Runs git in a folder, without a shell. It rejects only when the context's signal aborts. */
export async function runGit(
  { env, signal }: GitHost,
  folder: string,
  args: readonly string[],
  options: Options = {},
): Promise<GitResult> {
  signal.throwIfAborted();
  const git = findProgram("git", env);
  if (!git) return { ok: false, missing: true, stdout: Buffer.alloc(0), stderr: "git is not on PATH." };
  const settings = options.findsHooks ? [] : ["-c", "core.fsmonitor=", "-c", `core.hooksPath=${devNull}`];
  // Reading must neither rewrite the index nor, in a partial clone, go to the network.
  const quiet = { GIT_OPTIONAL_LOCKS: "0", GIT_NO_LAZY_FETCH: "1", GIT_TERMINAL_PROMPT: "0" };
  const inherited = Object.fromEntries(Object.entries(env).filter(([name]) => !REDIRECTS.test(name)));
  const child = spawn(git, [...settings, ...args], {
    cwd: folder,
    env: { ...inherited, ...quiet, ...options.env },
    signal,
    windowsHide: true,
  });
  const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
  child.stdout?.on("data", (chunk) => stdout.push(chunk));
  child.stderr?.on("data", (chunk) => stderr.push(chunk));
  // Git may end without reading its input; its exit code says why.
  child.stdin?.on("error", () => {}).end(options.input);
  const end = await new Promise<number | null | Error>((resolve) =>
    child.on("error", resolve).on("close", resolve),
  );
  signal.throwIfAborted();
  // Ctrl+C can end git before this process hears of it.
  if (child.signalCode === "SIGINT") throw interrupted();
  return {
    ok: end === 0,
    missing: systemCode(end) === "ENOENT",
    stdout: Buffer.concat(stdout),
    stderr: end instanceof Error ? end.message : Buffer.concat(stderr).toString().trim(),
  };
}

/** What git printed, for a command that has to succeed. */
export async function gitOutput(
  host: GitHost,
  folder: string,
  args: readonly string[],
  options?: Options,
): Promise<string> {
  const { ok, missing, stdout, stderr } = await runGit(host, folder, args, options);
  if (missing)
    throw new CliError("configuration", "git is not installed.", "Install git, or add it to PATH.");
  const verb = args.find((word) => /^[a-z][a-z-]+$/.test(word));
  if (!ok) throw new CliError("failure", `git ${verb} failed in ${folder}: ${stderr}`);
  return stdout.toString();
}

/** The content of each `revision:path`, or null where git has no such file. */
export async function readBlobs(
  host: GitHost,
  folder: string,
  names: readonly string[],
): Promise<Array<Buffer | null>> {
  if (names.length === 0) return [];
  const { stdout } = await runGit(host, folder, ["cat-file", "--batch"], { input: `${names.join("\n")}\n` });
  let at = 0;
  return names.map(() => {
    const lineEnd = stdout.indexOf("\n", at);
    if (lineEnd < 0) return null;
    const [, kind, size] = /^[0-9a-f]+ (\w+) (\d+)$/.exec(stdout.toString("utf8", at, lineEnd)) ?? [];
    at = lineEnd + 1 + (kind ? Number(size) + 1 : 0);
    return kind === "blob" ? stdout.subarray(lineEnd + 1, at - 1) : null;
  });
}

export async function isGitInstalled(host: GitHost, folder: string): Promise<boolean> {
  return !(await runGit(host, folder, ["--version"])).missing;
}
