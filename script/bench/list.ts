// Lists 1,000, 10,000 and 100,000 issues with the compiled binary, to show that time and memory grow linearly.
import { join } from "node:path";
import { addIssue } from "../../test/sandbox/issues.ts";
import { startSandbox } from "../../test/sandbox/server.ts";
import { TOKEN } from "../../test/sandbox/world.ts";
import { cleanEnvironment } from "../../test/support/environment.ts";
import { cleanUp, scratchFolder } from "../../test/support/scratch.ts";

const BINARY = join(import.meta.dir, "..", "..", "dist", "sentry");
const SIZES = [1000, 10_000, 100_000];
/** Each form of output, and a pattern for the line that it prints once for each issue. */
const FORMS = {
  "--json": '"shortId"',
  "--json --fields shortId,title": '"shortId"',
  "--compact": "^SHOP-",
};
/** How much more an issue may cost in the longest listing than in the one before it. */
const TOLERANCE = 1.5;

function serve(): void {
  const { world, url } = startSandbox({ record: false });
  for (let id = 1; id <= SIZES.at(-1); id += 1) {
    addIssue(world, {
      id: `${id}`,
      shortId: `SHOP-X${id}`,
      title: `Error: order ${id} failed`,
      events: [{}],
    });
  }
  process.send(url);
}

async function measure(url: string, form: string, size: number) {
  const home = scratchFolder();
  const started = performance.now();
  const child = Bun.spawn([BINARY, "issue", "list", "acme/shop", `--limit=${size}`, ...form.split(" ")], {
    cwd: home,
    env: { ...cleanEnvironment(home), SENTRY_URL: url, SENTRY_AUTH_TOKEN: TOKEN },
    stderr: "pipe",
  });
  const counter = Bun.spawn(["grep", "-c", FORMS[form]], { stdin: child.stdout });
  const [code, errors, rows] = await Promise.all([child.exited, child.stderr.text(), counter.stdout.text()]);
  if (code !== 0 || Number(rows) !== size)
    throw new Error(`Listed ${rows.trim()} of ${size} issues. ${errors}`);
  const { cpuTime, maxRSS } = child.resourceUsage();
  return {
    size,
    wall: (performance.now() - started) / 1000,
    cpu: Number(cpuTime.total) / 1e6,
    memory: maxRSS / 2 ** 20,
  };
}

async function compare(url: string, form: string): Promise<void> {
  console.log(`\nissue list ${form}`);
  const runs = [];
  for (const size of SIZES) {
    const run = await measure(url, form, size);
    runs.push(run);
    console.log(
      `${String(size).padStart(8)} issues  ${run.wall.toFixed(2)} s, of which the CLI's own ${run.cpu.toFixed(2)} s  ${run.memory.toFixed(0)} MiB`,
    );
  }
  const [before, last] = runs.slice(-2);
  const [size, cpu, memory] = ["size", "cpu", "memory"].map((key) => last[key] / before[key]);
  console.log(`${size}x the issues: ${cpu.toFixed(1)}x the time, ${memory.toFixed(1)}x the memory`);
  if (Math.max(cpu, memory) > size * TOLERANCE) process.exitCode = 1;
}

if (process.send) serve();
else {
  await Bun.$`${process.execPath} ${join(import.meta.dir, "..", "build", "binary.ts")}`;
  // A child starts with its parent's peak memory to its name, so the issues live in a process of their own.
  const ready = Promise.withResolvers<string>();
  const sandbox = Bun.spawn([process.execPath, import.meta.path], {
    env: cleanEnvironment(scratchFolder()),
    ipc: ready.resolve,
    onExit: () => ready.reject(new Error("The sandbox did not start.")),
  });
  try {
    const url = await ready.promise;
    for (const form of Object.keys(FORMS)) await compare(url, form);
  } finally {
    sandbox.kill();
    await cleanUp();
  }
}
