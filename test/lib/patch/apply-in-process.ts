// Applies the patches in a JSON file to the working folder, as a process that can be killed or measured.
import { readFileSync } from "node:fs";
import { openCheckout } from "../../../src/lib/git/checkout.ts";
import { applyPlan } from "../../../src/lib/patch/apply.ts";
import { normalizePatches } from "../../../src/lib/patch/normalize.ts";
import { planPatches } from "../../../src/lib/patch/plan.ts";

const { env, platform } = process;
const host = {
  cwd: process.cwd(),
  env,
  platform,
  home: () => env.HOME,
  signal: new AbortController().signal,
  now: Date.now,
};
const sources = JSON.parse(readFileSync(process.argv[2], "utf8"));

const start = performance.now();
let refusal: string | undefined;
try {
  const patches = normalizePatches(sources);
  const checkout = await openCheckout(host);
  await applyPlan(host, checkout, await planPatches(host, checkout, patches), {
    org: "acme",
    id: "1",
    shortId: "SHOP-1",
  });
} catch (error) {
  refusal = error.message;
}
const milliseconds = performance.now() - start;

// On Linux, maxRSS starts from the parent's.
const peak = platform === "linux" && /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];
console.log(
  JSON.stringify({ milliseconds, kilobytes: Number(peak || process.resourceUsage().maxRSS), refusal }),
);
