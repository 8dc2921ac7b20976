// Times the DSN search on trees of 50,000 files, beside reading every file of the same tree.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cleanEnvironment } from "../../test/support/environment.ts";
import { cleanUp, scratchFolder, writeFiles } from "../../test/support/scratch.ts";

const FILES = 50_000;
const RUNS = 7;
const LIMIT = 300;

// About 3 kB, with the makings of a DSN in it.
const FILLER = `import { a } from "@acme/a"; // https://example.com/a\n${"export const value = a(1, 2, 3);\n".repeat(90)}`;
const INIT = 'init({ dsn: "https://0f3c9a71d0b84e55a6c1e7f2048b3d19@o4401.ingest.us.sentry.io/5501" });\n';

const SHAPES: Record<string, (index: number) => string> = {
  "200 packages": (index) =>
    `packages/p${index % 200}/${index < 200 ? "package.json" : `src/m${index % 7}/f${index}.ts`}`,
  "10,000 folders": (index) => `src/a${index % 100}/b${index % 10_000}/f${index}.ts`,
  "one folder": (index) => `src/f${index}.ts`,
};

const TASKS = {
  async search(cwd: string) {
    const { searchDsns } = await import("../../src/lib/resolve/dsn-search.ts");
    if (searchDsns({ cwd, env: {}, home: () => dirname(cwd) }).found.length !== 1)
      throw new Error("The DSN was missed.");
  },
  readAll(cwd: string) {
    for (const entry of readdirSync(cwd, { recursive: true, withFileTypes: true }))
      if (entry.isFile()) readFileSync(join(entry.parentPath, entry.name)).includes("ingest");
  },
};

/** Each run has a process of its own, as a user's has, so that no code is warm. */
function median(task: keyof typeof TASKS, tree: string): number {
  const times = Array.from({ length: RUNS }, () => {
    const { success, stdout, stderr } = Bun.spawnSync([process.execPath, import.meta.path, task, tree], {
      env: cleanEnvironment(dirname(tree)),
    });
    if (!success) throw new Error(stderr.toString());
    return Number(stdout.toString());
  });
  return times.sort((a, b) => a - b)[Math.floor(RUNS / 2)];
}

async function compare(name: string, pathOf: (index: number) => string): Promise<void> {
  const tree = join(scratchFolder(), "tree");
  try {
    writeFiles(tree, {
      ...Object.fromEntries(Array.from({ length: FILES }, (_, index) => [pathOf(index), FILLER])),
      ".git/HEAD": "",
      ".gitignore": Array.from({ length: 50 }, (_, index) => `*.tmp${index}\ncache${index}/\n`).join(""),
      "src/zone/instrument.ts": INIT,
    });
    const [search, readAll] = [median("search", tree), median("readAll", tree)];
    console.log(
      `${name.padEnd(16)}search ${search.toFixed(0)} ms, reading every file ${readAll.toFixed(0)} ms (${(readAll / search).toFixed(1)}x)`,
    );
    if (search >= LIMIT) process.exitCode = 1;
  } finally {
    await cleanUp();
  }
}

const [task, tree] = process.argv.slice(2);
if (task) {
  const started = performance.now();
  await TASKS[task](tree);
  console.log(performance.now() - started);
} else {
  console.log(`${FILES} files, median of ${RUNS} runs. The search must take under ${LIMIT} ms.`);
  for (const [name, pathOf] of Object.entries(SHAPES)) await compare(name, pathOf);
}
