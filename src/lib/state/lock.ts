import { readdirSync, renameSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { pid } from "node:process";
import { CliError, systemCode } from "../base/errors.ts";
import { makePrivateFolder } from "../base/files.ts";
import { sleep } from "../base/host.ts";
import { isRunning } from "../base/processes.ts";

const HEARTBEAT = 2000;
/** A lock counts as abandoned after this long without a refresh, if we cannot tell whether its holder is alive. */
const STALE_AFTER = 30_000;

/** Removes the holder by its unique name, so two processes that both find it dead cannot evict a new one. */
function evictIfDead(lock: string): void {
  try {
    for (const holder of readdirSync(lock)) {
      const [processId, , machine] = holder.split("@");
      const dead = machine === hostname() && !isRunning(Number(processId));
      if (dead || Date.now() - statSync(join(lock, holder)).mtimeMs > STALE_AFTER) rmSync(join(lock, holder));
    }
    rmdirSync(lock);
  } catch {
    // The lock is still held, or has just changed hands.
  }
}

/** A folder cannot be renamed over one that has a file in it, which makes taking the lock atomic. */
function tryToTake(lock: string, holder: string): boolean {
  const claim = `${lock}.${holder}`;
  makePrivateFolder(claim);
  try {
    writeFileSync(join(claim, holder), "");
    renameSync(claim, lock);
    return true;
  } catch (error) {
    rmSync(claim, { recursive: true, force: true });
    if (["ENOTEMPTY", "EEXIST", "EPERM"].includes(systemCode(error) ?? "")) return false;
    throw error;
  }
}

/**
 * Runs `work` while no other process or call holds the lock on `path`.
 * The lock-file packages install exit handlers on import, which a library may not do.
 */
export async function withLock<T>(
  path: string,
  { signal, patience = 60_000 }: { signal: AbortSignal; patience?: number },
  work: () => T | Promise<T>,
): Promise<T> {
  const lock = `${path}.lock`;
  const holder = `${pid}@${Math.random().toString(36).slice(2)}@${hostname()}`;
  const deadline = Date.now() + patience;
  while (!tryToTake(lock, holder)) {
    if (Date.now() > deadline) {
      throw new CliError(
        "failure",
        `Another sentry process is holding ${lock}.`,
        "Wait for it to end, then try again.",
      );
    }
    evictIfDead(lock);
    await sleep(5 + Math.random() * 20, signal);
  }
  const heartbeat = setInterval(() => {
    try {
      utimesSync(join(lock, holder), new Date(), new Date());
    } catch {
      // Someone removed the folder; the work itself will say so if it matters.
    }
  }, HEARTBEAT).unref();
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    rmSync(join(lock, holder), { force: true });
    evictIfDead(lock);
  }
}

/** The same without waiting: resolves to undefined where the lock is held. */
export async function unlessLocked<T>(path: string, work: () => Promise<T>): Promise<T | undefined> {
  let isOurs = false;
  evictIfDead(`${path}.lock`);
  try {
    return await withLock(path, { signal: new AbortController().signal, patience: -1 }, () => {
      isOurs = true;
      return work();
    });
  } catch (error) {
    if (isOurs || !(error instanceof CliError)) throw error;
    return undefined;
  }
}
