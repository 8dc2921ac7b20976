// Runs the same read commands through the official CLI and ours, and lists the JSON keys that only it gives.
import { join } from "node:path";
import { SHOP_TRACE_ID } from "../../test/sandbox/issues.ts";
import { settle } from "../../test/sandbox/seer/run.ts";
import { seer } from "../../test/sandbox/seer/state.ts";
import { startSandbox } from "../../test/sandbox/server.ts";
import { cleanUp, scratchFolder } from "../../test/support/scratch.ts";
import { environmentFor, installOfficial } from "./official-cli.ts";

const ROOT = join(import.meta.dir, "..", "..");
const official = installOfficial().command;
await import("../build/binary.ts");
const ours = [join(ROOT, "dist", "sentry")];
const sandbox = startSandbox({ record: false });

async function run(program: string[], line: string) {
  const home = scratchFolder();
  const child = Bun.spawn([...program, ...line.split(" "), "--json"], {
    cwd: home,
    env: environmentFor(sandbox, home),
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 60_000,
  });
  const [code, stdout, stderr] = await Promise.all([child.exited, child.stdout.text(), child.stderr.text()]);
  if (code !== 0) throw new Error(`exit ${code}: ${stderr.trim()}`);
  return JSON.parse(stdout);
}

/** Every key as a path. `[]` stands for any item, and a tree's levels count as one. */
function keysOf(value: unknown, path = ""): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    const name = (path ? `${path}.${key}` : key).replace(/\.children\[\]/g, "");
    return [name, ...keysOf(inner, name)];
  });
}

/** Only the topmost of the keys that are missing. */
function missingKeys(theirs: unknown, own: unknown): string[] {
  const present = new Set(keysOf(own));
  const missing = [...new Set(keysOf(theirs))].filter((key) => !present.has(key));
  return missing.filter(
    (key) => !missing.some((other) => key.startsWith(`${other}.`) || key.startsWith(`${other}[`)),
  );
}

const { event } = await run(ours, "issue view acme/SHOP-4K");
const [log] = (await run(ours, "log list acme/shop")).data;
// With a finished plan at hand, neither CLI has to start a run.
await run(ours, "issue plan acme/SHOP-4K");
settle(seer(sandbox.world).runs[0]);

const COMMANDS = {
  "auth status": "",
  "auth whoami": "",
  "org list": "",
  "org view": "acme",
  "project list": "acme/",
  "project view": "acme/shop",
  "team list": "acme/",
  "repo list": "acme/",
  "trial list": "acme",
  "issue list": "acme/shop",
  "issue view": "acme/SHOP-4K",
  "issue events": "acme/SHOP-4K",
  "issue tags": "acme/SHOP-4K environment",
  "issue explain": "acme/SHOP-4K",
  "issue plan": "acme/SHOP-4K",
  "event view": `acme/shop ${event.eventID}`,
  "trace list": "acme/shop",
  "trace view": `acme/${SHOP_TRACE_ID}`,
  "trace logs": `acme/${SHOP_TRACE_ID}`,
  "span list": "acme/shop",
  "span view": `acme/shop/${SHOP_TRACE_ID} ${event.contexts.trace.span_id}`,
  "log list": "acme/shop",
  "log view": `acme/shop ${log.id}`,
  explore: "acme/shop",
  "dashboard list": "acme/",
  "dashboard view": "acme/ Checkout",
  api: "organizations/acme/",
};

const page = (await Bun.file(join(ROOT, "docs", "switching.md")).text()).split("\n");
const isExplained = (command: string, key: string) =>
  page.some((line) => line.includes(`\`${command}\``) && line.includes(`\`${key}\``));

const chosen = process.argv.slice(2).join(" ");
for (const [command, args] of Object.entries(COMMANDS).filter(([name]) => name.startsWith(chosen))) {
  const line = `${command} ${args}`.trim();
  try {
    const missing = missingKeys(await run(official, line), await run(ours, line));
    const verdicts = missing.map((key) => (isExplained(command, key) ? `${key} (explained)` : key));
    console.log(
      `${command.padEnd(16)}${missing.length > 0 ? `lacks ${verdicts.join(", ")}` : "no key missing"}`,
    );
    if (!missing.every((key) => isExplained(command, key))) process.exitCode = 1;
  } catch (error) {
    console.log(`${command.padEnd(16)}failed, ${error.message}`);
    process.exitCode = 1;
  }
}
sandbox.stop();
await cleanUp();
