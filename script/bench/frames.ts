// Times finding the files of 200 frames among 50,000, beside git's own listing of them.

import { dirname, join } from "node:path";
import { localPathsOf } from "../../src/lib/event/local-paths.ts";
import { trackedFiles } from "../../src/lib/git/files.ts";
import { cleanEnvironment } from "../../test/support/environment.ts";
import { initRepository } from "../../test/support/repository.ts";
import { cleanUp, scratchFolder } from "../../test/support/scratch.ts";

const [FILES, FRAMES, RUNS, LIMIT] = [50_000, 200, 7, 300];

const SHAPES: Record<string, (index: number) => string> = {
  "distinct names": (index) => `packages/p${index % 200}/src/m${index % 7}/f${index}.ts`,
  // The worst case: every frame's name fits a fifth of all files.
  "five names": (index) =>
    `packages/p${index % 200}/src/m${Math.floor(index / 1000)}/f${Math.floor(index / 200) % 5}.ts`,
};

async function run(task: string, shape: string, root: string): Promise<void> {
  const host = { env: process.env, cwd: root, signal: new AbortController().signal };
  const paths = Array.from({ length: FRAMES }, (_, index) => SHAPES[shape](index * 249));
  const frames = paths.map((path) => ({ absPath: `/app/${path}`, inApp: true }));
  if (task === "list") await trackedFiles(host, root);
  if (task === "match" && String(await localPathsOf(host, { root }, frames)) !== String(paths))
    throw new Error("A frame was missed.");
}

/** CPU time, git's included. Each run has a process of its own, as a user's has, so that no code is warm. */
function median(task: string, shape: string, root: string): number {
  const times = Array.from({ length: RUNS }, () => {
    const command = [process.execPath, import.meta.path, task, shape, root];
    const { success, stderr, resourceUsage } = Bun.spawnSync(command, {
      env: cleanEnvironment(dirname(root)),
    });
    if (!success) throw new Error(stderr.toString());
    return Number(resourceUsage.cpuTime.total) / 1000;
  });
  return times.sort((a, b) => a - b)[Math.floor(RUNS / 2)];
}

async function compare(shape: string): Promise<void> {
  const root = join(scratchFolder(), "tree");
  try {
    initRepository(
      root,
      Object.fromEntries(Array.from({ length: FILES }, (_, index) => [SHAPES[shape](index), ""])),
    );
    const idle = median("idle", shape, root);
    const [match, list] = ["match", "list"].map((task) => median(task, shape, root) - idle);
    console.log(
      `${shape.padEnd(16)}${match.toFixed(0)} ms, of which the listing ${list.toFixed(0)} ms (${(match / list).toFixed(1)}x)`,
    );
    if (match >= LIMIT) process.exitCode = 1;
  } finally {
    await cleanUp();
  }
}

const [task, shape, root] = process.argv.slice(2);
if (task) await run(task, shape, root);
else {
  console.log(
    `${FILES} files and ${FRAMES} frames, median CPU time of ${RUNS} runs. It must take under ${LIMIT} ms.`,
  );
  for (const each of Object.keys(SHAPES)) await compare(each);
}
