import { type ChildProcess, spawn } from "node:child_process";
import { win32 } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { loadPi } from "../agent/pi.ts";
import { CliError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { signalGroup, TIME_TO_DRAIN, TIME_TO_END } from "../base/processes.ts";
import { findProgram, windowsVariable } from "../base/programs.ts";

const TIME_BETWEEN_LOOKS = 50;

export type Shell = {
  /** Gives the exit code, or null after a signal. What the command leaves running goes on, for later commands to use. */
  run(command: string, signal: AbortSignal, onData: (data: Buffer) => void): Promise<number | null>;
  /** Ends what was left running, and gives the commands that had started it. */
  close(): Promise<string[]>;
};

type ShellHost = Pick<Host, "env" | "platform">;
type ShellOptions = { cwd: string; env: Record<string, string> };

/** Pi's own search asks `where`, which looks in the working folder. Git's bash goes first, as PATH may lead to WSL's. */
function bashOnWindows({ env }: ShellHost): string {
  const git = findProgram("git", env);
  const installed = ["ProgramFiles", "ProgramFiles(x86)"].map(
    (name) => `${windowsVariable(env, name)}\\Git\\bin`,
  );
  // git.exe is in Git's `cmd`, `bin` or `mingw64\bin`.
  const besideGit = git ? [win32.join(git, "../../bin"), win32.join(git, "../../../bin")] : [];
  const bash = findProgram("bash", env, { first: [...installed, ...besideGit] });
  if (bash) return bash;
  throw new CliError(
    "configuration",
    "bash is not installed.",
    "Install Git for Windows, or add bash to PATH.",
  );
}

export function openShell(host: ShellHost, { cwd, env }: ShellOptions): Shell {
  const isWindows = host.platform === "win32";
  const lingering = new Map<ChildProcess, { command: string; gone: Promise<void> }>();

  /** A group is forgotten as soon as it is empty, as its id may then go to another. */
  async function watch(child: ChildProcess): Promise<void> {
    do await delay(TIME_BETWEEN_LOOKS);
    while (lingering.has(child) && signalGroup(child, host, 0));
    lingering.delete(child);
    release(child);
  }

  function release(child: ChildProcess): void {
    child.stdout?.destroy();
    child.stderr?.destroy();
  }

  return {
    async run(command, signal, onData) {
      const pi = await loadPi();
      // On Windows, bash cuts a long argument short, so it is given the command in another way.
      const {
        shell,
        args,
        commandTransport = "argv",
      } = pi.getShellConfig(isWindows ? bashOnWindows(host) : undefined);
      signal.throwIfAborted();
      const child = spawn(shell, commandTransport === "argv" ? [...args, command] : args, {
        cwd,
        env: commandTransport === "env" ? { ...env, [pi.SHELL_COMMAND_ENV_VAR]: command } : env,
        detached: !isWindows,
        stdio: [commandTransport === "stdin" ? "pipe" : "ignore", "pipe", "pipe"],
      });
      child.stdin?.on("error", () => {}).end(command);
      const pipes = [child.stdout, child.stderr].flatMap((pipe) => pipe?.on("data", onData) ?? []);
      const stop = () => signalGroup(child, host, "SIGKILL");
      signal.addEventListener("abort", stop);
      try {
        return await new Promise<number | null>((resolve, reject) => {
          child.once("error", reject).once("close", resolve);
          child.once("exit", (code) => setTimeout(resolve, TIME_TO_DRAIN, code));
        });
      } finally {
        signal.removeEventListener("abort", stop);
        // A server would die of writing to a closed pipe, and stall on a full one.
        for (const pipe of pipes) pipe.off("data", onData).resume();
        if (!signal.aborted && signalGroup(child, host, 0))
          lingering.set(child, { command, gone: watch(child) });
        else release(child);
      }
    },
    async close() {
      const left = [...lingering]
        .filter(([child]) => signalGroup(child, host, "SIGTERM"))
        .map(([, each]) => each);
      const timer = setTimeout(() => {
        for (const child of lingering.keys()) signalGroup(child, host, "SIGKILL");
        lingering.clear();
      }, TIME_TO_END);
      await Promise.all(left.map(({ gone }) => gone));
      clearTimeout(timer);
      return left.map(({ command }) => command);
    },
  };
}
