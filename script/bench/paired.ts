// Times programs in turn against the sandbox, each run from an empty state folder.

import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { resetRateLimits } from "../../test/sandbox/rate-limits.ts";
import { type Logged, type Sandbox, startSandbox } from "../../test/sandbox/server.ts";
import { scratchFolder } from "../../test/support/scratch.ts";
import { environmentFor } from "../compat/official-cli.ts";
import { median } from "./median.ts";

const GNU_TIME = Bun.which("gtime") ?? Bun.which("time");
if (!GNU_TIME)
  throw new Error("Peak memory is measured with GNU time. Install the package `time`, or `gnu-time`.");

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

export async function measure({ command, codeCache }: Program, sandbox: Sandbox) {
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

export async function emptyBinary(): Promise<string> {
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
export async function compare(
  programs: Program[],
  { line, latency = 0 }: { line: string; latency?: number },
  runs: number,
) {
  const sandbox = startSandbox({ latency, record: false });
  const commands = programs.map((each) => ({ ...each, command: [...each.command, ...line.split(" ")] }));
  const samples = commands.map(() => []);
  const memories = [];
  for (const command of commands) {
    // The first run only fills the disk cache and the code cache.
    await measure(command, sandbox);
    memories.push(await peakMemory(command, sandbox));
  }
  for (let round = 0; round < runs; round += 1) {
    for (let turn = 0; turn < commands.length; turn += 1) {
      // Whoever follows the same program each time pays for what that one leaves behind.
      const index = round % 2 === 0 ? turn : (commands.length - turn) % commands.length;
      resetRateLimits(sandbox.world);
      samples[index].push(await measure(commands[index], sandbox));
    }
  }
  sandbox.stop();
  return samples.map((taken, index) => {
    const [time, trips] = ["time", "trips"].map((key) => median(taken.map((run) => run[key])));
    return {
      time,
      text: `${time.toFixed(0)} ms, ${memories[index].toFixed(0)} MiB${trips ? `, ${trips} RT` : ""}`,
    };
  });
}
