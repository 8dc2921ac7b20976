// What `--prove` costs beyond the test command: its runs, and the CLI's own time.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createProofRig } from "../../test/support/proof-rig.ts";
import { cleanUp } from "../../test/support/scratch.ts";
import { CART_TEST, FIXED_CART, GREEN_SHOP } from "../../test/support/shop.ts";
import { median } from "./median.ts";

const RUNS = 11;
const GOAL = 300;
/** Takes next to no time, prints more than is kept of a run, and fails without the fix. */
const COMMAND = "echo >> ~/runs; cat ~/output; grep -q '!coupon' src/cart.js";
const OUTPUT = Array.from(
  { length: 2000 },
  (_, index) => `ok ${index} - a coupon takes ${index}% off\n`,
).join("");

const others = Array.from({ length: 5000 }, (_, index) => [`src/${index % 50}/${index}.js`, `// ${index}\n`]);
const rig = createProofRig(
  { files: { ...GREEN_SHOP, ...Object.fromEntries(others) } },
  { "src/cart.js": FIXED_CART, "test/cart.test.js": CART_TEST },
);
const fix = ["issue", "fix", "acme/SHOP-4K", "--json"];

async function measure(flags: string[]) {
  const counter = join(rig.home, "runs");
  await Bun.write(counter, "");
  const start = performance.now();
  const { json } = await rig.run([...fix, ...flags]);
  const time = performance.now() - start;
  if (json.outcome !== "applied") throw new Error(`${flags[0]} ended as ${json.outcome}.`);
  const runs = readFileSync(counter).length;
  await rig.run("issue undo");
  return { time, runs };
}

try {
  await Bun.write(join(rig.home, "output"), OUTPUT);
  // From here on Seer's run is finished, and is only read.
  await rig.run(fix);
  const pairs = [];
  for (let run = 0; run < RUNS; run += 1)
    pairs.push({ apply: await measure(["--apply"]), prove: await measure(["--prove", "--verify", COMMAND]) });
  const [apply, prove] = ["apply", "prove"].map((key) =>
    Math.round(median(pairs.map((pair) => pair[key].time))),
  );
  const runs = Math.max(...pairs.map((pair) => pair.prove.runs));
  console.log(
    `--apply ${apply} ms, --prove ${prove} ms (${(prove / apply).toFixed(2)}×) with ${runs} runs of the command`,
  );
  console.log(`The proof adds ${prove - apply} ms; the goal is under ${GOAL} ms, with 2 runs.`);
  process.exitCode = prove - apply < GOAL && runs === 2 ? 0 : 1;
} finally {
  await cleanUp();
}
