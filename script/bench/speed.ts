// Our binary, our Node build and the official CLI in turn against the sandbox, each run from an empty state folder.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { dirname, join } from "node:path";
import { resetRateLimits } from "../../test/sandbox/rate-limits.ts";
import { settle } from "../../test/sandbox/seer/run.ts";
import { seer } from "../../test/sandbox/seer/state.ts";
import { type Logged, type Sandbox, startSandbox } from "../../test/sandbox/server.ts";
import { cleanUp, scratchFolder } from "../../test/support/scratch.ts";
import { environmentFor, installOfficial, OFFICIAL } from "../compat/official-cli.ts";

const RUNS = Number(process.argv[2] ?? 15);
const DIST = join(import.meta.dir, "..", "..", "dist");

const GNU_TIME = Bun.which("gtime") ?? Bun.which("time");
if (!GNU_TIME)
  throw new Error("Peak memory is measured with GNU time. Install the package `time`, or `gnu-time`.");

type Case = { line: string; latency?: number; target: number };

const CASES: Case[] = [
  { line: "issue list --help", target: 10 },
  { line: "issue list acme/shop --json", target: 8 },
  { line: "issue list acme/shop --json", latency: 100, target: 5 },
  { line: "issue view acme/SHOP-4K --json", latency: 100, target: 4 },
  { line: "issue view acme/SHOP-4K --json --fields id,title", latency: 100, target: 6 },
  { line: "__complete issue list --org a", target: 3 },
];

const median = (values: number[]) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** The longest chain of requests in which each began after the one before it was answered. */
function roundTrips(requests: Logged[]): number {
  const depths: number[] = [];
  for (const { arrived } of requests) {
    depths.push(1 + Math.max(0, ...depths.filter((_, index) => requests[index].answered <= arrived)));
  }
  return Math.max(0, ...depths);
}

/** The official CLI keeps compiled code in its state folder, so it is also measured with only that left in place. */
const CODE_CACHE = join(".config", "sentry", "cache", "code");

type Program = { command: string[]; codeCache?: string };

function emptyHome(codeCache: string | undefined): string {
  const home = scratchFolder();
  if (!codeCache) return home;
  mkdirSync(dirname(join(home, CODE_CACHE)), { recursive: true });
  symlinkSync(codeCache, join(home, CODE_CACHE));
  return home;
}

async function measure({ command, codeCache }: Program, sandbox: Sandbox) {
  const home = emptyHome(codeCache);
  sandbox.requests.length = 0;
  const started = performance.now();
  const child = Bun.spawn(command, {
    cwd: home,
    env: environmentFor(sandbox, home),
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [code, stderr] = await Promise.all([child.exited, child.stderr.text(), child.stdout.text()]);
  const ended = performance.now();
  if (code !== 0) throw new Error(`${command.join(" ")} exited ${code}: ${stderr}`);
  return { ended, stderr, time: ended - started, trips: roundTrips(sandbox.requests) };
}

/** In MiB. A child of this process would start with this one's peak to its name, so GNU time stands between. */
async function peakMemory({ command, codeCache }: Program, sandbox: Sandbox): Promise<number> {
  const { stderr } = await measure({ command: [GNU_TIME, "--format=\n%M", ...command], codeCache }, sandbox);
  return Number(stderr.trim().split("\n").at(-1)) / 1024;
}

async function emptyBinary(): Promise<string> {
  const folder = scratchFolder();
  writeFileSync(join(folder, "empty.js"), 'console.log("");');
  const outfile = join(folder, "empty");
  await Bun.build({
    entrypoints: [join(folder, "empty.js")],
    bytecode: true,
    format: "esm",
    compile: { outfile },
  });
  return outfile;
}

/** Takes the programs in turn, so that a busy moment costs them all alike. */
async function compare(programs: Program[], { line, latency = 0 }: Omit<Case, "target">) {
  const sandbox = startSandbox({ latency, record: false });
  const commands = programs.map((each) => ({ ...each, command: [...each.command, ...line.split(" ")] }));
  const samples = commands.map(() => []);
  const memories = [];
  for (const command of commands) {
    // The first run only fills the disk cache and the code cache.
    await measure(command, sandbox);
    memories.push(await peakMemory(command, sandbox));
  }
  for (let round = 0; round < RUNS; round += 1) {
    for (const [index, command] of commands.entries()) {
      resetRateLimits(sandbox.world);
      samples[index].push(await measure(command, sandbox));
    }
  }
  sandbox.stop();
  return samples.map((runs, index) => {
    const [time, trips] = ["time", "trips"].map((key) => median(runs.map((run) => run[key])));
    return {
      time,
      text: `${time.toFixed(0)} ms, ${memories[index].toFixed(0)} MiB${trips ? `, ${trips} RT` : ""}`,
    };
  });
}

/** Seer finishes at a moment of its own, anywhere between two polls. */
async function delayAfterSeer(binary: string): Promise<string> {
  const delays = [];
  const rates = [];
  for (let round = 0; round < RUNS; round += 1) {
    const sandbox = startSandbox({ latency: 100, record: false });
    const script = Object.assign(seer(sandbox.world), { frozen: true });
    const running = measure({ command: [binary, "issue", "fix", "acme/SHOP-4K", "--json"] }, sandbox);
    await Bun.sleep(3000 + (600 * round) / RUNS);
    settle(script.runs[0]);
    const finished = performance.now();
    delays.push((await running).ended - finished);
    const polls = sandbox.sent(/^GET .*autofix/).slice(1);
    rates.push((60_000 * (polls.length - 1)) / (polls.at(-1).arrived - polls[0].arrived));
    sandbox.stop();
  }
  return `median ${median(delays).toFixed(0)} ms, worst ${Math.max(...delays).toFixed(0)} ms, at ${median(rates).toFixed(0)} polls a minute`;
}

const { node, command: official } = installOfficial();
await import("../build/binary.ts");
await import("../build/package.ts");
const binary = join(DIST, "sentry");

console.log(
  `Medians of ${RUNS} runs on ${cpus().length} × ${cpus()[0].model}. RT: sequential round trips.\n`,
);
const [floor] = await compare([{ command: [await emptyBinary()] }], { line: "" });
console.log(`An empty Bun binary: ${floor.text}\n`);
const programs = [
  { command: official },
  { command: official, codeCache: scratchFolder() },
  { command: [binary] },
  { command: [node, join(DIST, "node", "bin.js")] },
];
const row = (...cells: string[]) => console.log(`| ${cells.join(" | ")} |`);
row("Case", OFFICIAL, "Its code cached", "Our binary", "Faster", "Than cached", "Target", "Our Node build");
row(...Array(8).fill("---"));
for (const each of CASES) {
  const [cold, warm, ours, onNode] = await compare(programs, each);
  const name = `\`${each.line}\`${each.latency ? ` at ${each.latency} ms` : ""}`;
  const ratios = [cold, warm].map(({ time }) => `${(time / ours.time).toFixed(1)}×`);
  row(name, cold.text, warm.text, ours.text, ...ratios, `${each.target}×`, onNode.text);
}
console.log(`\nFrom Seer finishing to the result, at 100 ms: ${await delayAfterSeer(binary)}`);
await cleanUp();
