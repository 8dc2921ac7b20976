// biome-ignore-all lint/style/noRestrictedGlobals: Every command loads this file, and importing Node's modules is slow.
import type { ChildProcess } from "node:child_process";
import { systemCode } from "./errors.ts";
import type { Host } from "./host.ts";
import { findProgram, windowsVariable } from "./programs.ts";

/** Milliseconds between being asked to end and being killed. */
export const TIME_TO_END = 2000;
/** Milliseconds for a command's last output, where something that it started holds the pipes open. */
export const TIME_TO_DRAIN = 200;

/** Signals a detached child and all that it started, and says whether any of them was there. Signal 0 only asks. */
export function signalGroup(
  child: ChildProcess,
  { env, platform }: Pick<Host, "env" | "platform">,
  signal: NodeJS.Signals | 0,
): boolean {
  if (child.pid === undefined) return false;
  // Windows has no groups, and finds a process's children only while it runs.
  if (platform === "win32") {
    const { spawnSync } = process.getBuiltinModule("node:child_process");
    const first = [`${windowsVariable(env, "SystemRoot")}\\System32`];
    const taskkill = signal === 0 ? undefined : findProgram("taskkill", env, { first });
    return (
      taskkill !== undefined && spawnSync(taskkill, ["/pid", String(child.pid), "/t", "/f"]).status === 0
    );
  }
  try {
    return process.kill(-child.pid, signal);
  } catch {
    return false;
  }
}

export function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return systemCode(error) === "EPERM";
  }
}
