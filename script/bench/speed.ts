// Our binary, our Node build and the official CLI in turn against the sandbox, each run from an empty state folder.

import { cpus } from "node:os";
import { join } from "node:path";
import { settle } from "../../test/sandbox/seer/run.ts";
import { seer } from "../../test/sandbox/seer/state.ts";
import { startSandbox } from "../../test/sandbox/server.ts";
import { cleanUp, scratchFolder } from "../../test/support/scratch.ts";
import { installOfficial, OFFICIAL } from "../compat/official-cli.ts";
import { median } from "./median.ts";
import { compare, emptyBinary, measure } from "./paired.ts";

const RUNS = Number(process.argv[2] ?? 15);
const DIST = join(import.meta.dir, "..", "..", "dist");

type Case = { line: string; latency?: number; target: number };

const CASES: Case[] = [
  { line: "issue list --help", target: 10 },
  { line: "issue list acme/shop --json", target: 8 },
  { line: "issue list acme/shop --json", latency: 100, target: 5 },
  { line: "issue view acme/SHOP-4K --json", latency: 100, target: 4 },
  { line: "issue view acme/SHOP-4K --json --fields id,title", latency: 100, target: 6 },
  { line: "__complete issue list --org a", target: 3 },
];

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
const [floor] = await compare([{ command: [await emptyBinary()] }], { line: "" }, RUNS);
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
  const [cold, warm, ours, onNode] = await compare(programs, each, RUNS);
  const name = `\`${each.line}\`${each.latency ? ` at ${each.latency} ms` : ""}`;
  const ratios = [cold, warm].map(({ time }) => `${(time / ours.time).toFixed(1)}×`);
  row(name, cold.text, warm.text, ours.text, ...ratios, `${each.target}×`, onNode.text);
}
console.log(`\nFrom Seer finishing to the result, at 100 ms: ${await delayAfterSeer(binary)}`);
await cleanUp();
