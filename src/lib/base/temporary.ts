import { mkdtemp, readdir, realpath, rm } from "node:fs/promises";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { pid } from "node:process";
import type { Env } from "./host.ts";
import { isRunning } from "./running.ts";

export type TemporaryFolder = { path: string; remove(): Promise<void> };

const remove = (path: string) => rm(path, { recursive: true, force: true });

/** A private folder named after this process, so that the next run can sweep it up if this one is killed. */
export async function temporaryFolder(env: Env): Promise<TemporaryFolder> {
  const parent = await realpath(env.TMPDIR || tmpdir());
  const prefix = `sentry-agent-${hostname()}-`;
  const abandoned = (await readdir(parent).catch(() => [])).filter((name) => {
    const owner = name.startsWith(prefix) && /^(\d+)-\w{6}$/.exec(name.slice(prefix.length))?.[1];
    return owner && !isRunning(Number(owner));
  });
  // Another user's is not ours to remove, and will refuse.
  await Promise.allSettled(abandoned.map((name) => remove(join(parent, name))));
  const path = await mkdtemp(join(parent, `${prefix}${pid}-`));
  return { path, remove: () => remove(path) };
}
