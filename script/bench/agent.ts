// Times the compiled binary's local engine in a large repository: its first request, its disk and its searches.

import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { MODEL_KEY, model } from "../../test/sandbox/model.ts";
import { startSandbox } from "../../test/sandbox/server.ts";
import { TOKEN } from "../../test/sandbox/world.ts";
import { decline } from "../../test/support/agent.ts";
import { cleanEnvironment } from "../../test/support/environment.ts";
import { git } from "../../test/support/repository.ts";
import { cleanUp, scratchFolder, writeFiles } from "../../test/support/scratch.ts";
import { median } from "./median.ts";

const FILES = Number(process.argv[2] ?? 50_000);
const FILE_SIZE = 10_000;
const RUNS = 5;
const GOALS = { firstRequest: 1000, disk: 5_000_000, search: 1.5 };
const BINARY = join(import.meta.dir, "..", "..", "dist", "sentry");

const SEARCHES = [
  { name: "a rare text", input: { text: "applyCoupon" }, grep: ["-i", "-F", "applyCoupon"] },
  { name: "the same, by case", input: { text: "applyCoupon", matchCase: true }, grep: ["-F", "applyCoupon"] },
  { name: "an expression", input: { text: "apply\\w+\\(", regex: true }, grep: ["-i", "-P", "apply\\w+\\("] },
];

const sizeOf = (folder: string) =>
  readdirSync(folder, { recursive: true }).reduce(
    (sum, name) => sum + statSync(join(folder, `${name}`)).size,
    0,
  );

function createRepository(root: string): void {
  const filler = "export const value = compute(cart.items, options);\n".repeat(FILE_SIZE / 50);
  for (let index = 0; index < FILES; index += 1) {
    const file = join(root, `packages/p${index % 100}/src/m${index % 2000}/f${index}.js`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `// ${index}\n${filler}${index % 5000 === 0 ? "applyCoupon(cart);\n" : ""}`);
  }
  git(root, "init", "--quiet");
  git(root, "-c", "core.compression=1", "add", "--all");
  git(root, "-c", "gc.auto=0", "commit", "--quiet", "--message=Start");
  // An export that nobody has ignored.
  const rows = "4711,paid\n".repeat((FILES * FILE_SIZE) / 10 / 100);
  for (let index = 0; index < 10; index += 1) writeFiles(root, { [`export/${index}.csv`]: rows });
}

const base = scratchFolder();
const [home, root, tmp] = ["home", "work", "tmp"].map((name) => join(base, name));
const sandbox = startSandbox();
const env = {
  ...cleanEnvironment(home),
  TMPDIR: tmp,
  SENTRY_URL: sandbox.url,
  SENTRY_AUTH_TOKEN: TOKEN,
  ANTHROPIC_API_KEY: MODEL_KEY,
};

/** A search is timed by the model, from its call to the request that brings the result. */
async function measure() {
  const times = { firstRequest: 0, disk: 0, searches: [] as number[], greps: [] as number[] };
  let since = performance.now();
  const steps = [...SEARCHES, undefined].map((search, index) => ({ results }) => {
    const took = performance.now() - since;
    if (index === 0) times.firstRequest = took;
    else if (results[0].includes("applyCoupon(cart)")) times.searches.push(took);
    times.disk = Math.max(times.disk, sizeOf(tmp));
    since = performance.now();
    return search ? { calls: [["search", search.input]] } : decline();
  });
  model(sandbox.world).script.push(...steps);
  const fix = [BINARY, "issue", "fix", "acme/SHOP-4K", "--engine", "local"];
  await Bun.spawn(fix, { cwd: root, env, stdio: ["ignore", "ignore", "ignore"] }).exited;
  if (times.searches.length < SEARCHES.length) throw new Error("A search did not find its text.");
  for (const { grep } of SEARCHES) {
    since = performance.now();
    git(root, "grep", "-n", "--untracked", ...grep);
    times.greps.push(performance.now() - since);
  }
  return times;
}

try {
  mkdirSync(tmp);
  const providers = { anthropic: { baseUrl: `${sandbox.url}/model` } };
  writeFiles(home, { ".pi/agent/models.json": JSON.stringify({ providers }) });
  createRepository(root);
  const runs: Array<Awaited<ReturnType<typeof measure>>> = [];
  while (runs.length < RUNS) runs.push(await measure());

  const firstRequest = median(runs.map((run) => run.firstRequest));
  const disk = Math.max(...runs.map((run) => run.disk));
  console.log(
    `${FILES} files, ${(FILES * FILE_SIZE) / 1e6} MB, and a tenth more untracked; median of ${RUNS} runs`,
  );
  console.log(`First request to the model  ${firstRequest.toFixed(0)} ms (goal ${GOALS.firstRequest})`);
  console.log(`Temporary disk              ${disk} bytes (goal ${GOALS.disk})`);
  if (firstRequest > GOALS.firstRequest || disk > GOALS.disk) process.exitCode = 1;
  for (const [index, { name }] of SEARCHES.entries()) {
    const [ours, theirs] = ["searches", "greps"].map((key) => median(runs.map((run) => run[key][index])));
    const ratio = `${(ours / theirs).toFixed(2)}x (goal ${GOALS.search})`;
    console.log(
      `Search: ${name.padEnd(20)}${ours.toFixed(0)} ms, git grep ${theirs.toFixed(0)} ms, ${ratio}`,
    );
    if (ours / theirs > GOALS.search) process.exitCode = 1;
  }
} finally {
  sandbox.stop();
  await cleanUp();
}
