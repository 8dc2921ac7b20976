// Runs the real binary against the sandbox, on a small repository with a real bug.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { styleText } from "node:util";
import { COUPON_QUESTION, cartPatch, seer } from "../test/sandbox/seer/state.ts";
import { startSandbox } from "../test/sandbox/server.ts";
import { TOKEN } from "../test/sandbox/world.ts";
import { cleanEnvironment } from "../test/support/environment.ts";
import { git } from "../test/support/repository.ts";
import { cleanUp, scratchFolder } from "../test/support/scratch.ts";
import { createShopRepository, FIXED_CART, HALF_FIXED_CART } from "../test/support/shop.ts";

const TESTS = "node --test --test-reporter=spec";
const binary = join(import.meta.dir, "..", "dist", "sentry");
const isInteractive = Boolean(process.stdin.isTTY && process.stdout.isTTY);
if (!process.argv.includes("--no-build")) await import("./build/binary.ts");

const sandbox = startSandbox({ record: false });
const home = scratchFolder();
const shop = join(home, "shop");
mkdirSync(shop);
createShopRepository(shop);
const env = {
  ...cleanEnvironment(home),
  SENTRY_URL: sandbox.url,
  SENTRY_AUTH_TOKEN: TOKEN,
  SENTRY_PROJECT: "acme/shop",
  SENTRY_POLL_INTERVAL: isInteractive ? "0.25" : "0.02",
};

const paint = (style: "bold" | "cyan", text: string) =>
  process.stdout.isTTY ? styleText(style, text) : text;
const say = (text: string) => console.log(`\n${paint("bold", text)}`);

function sentry(...args: string[]): Promise<number> {
  const shown = args.map((arg) => (arg.includes(" ") ? `"${arg}"` : arg));
  console.log(`\n${paint("cyan", `$ sentry ${shown.join(" ")}`)}`);
  return Bun.spawn([binary, ...args], { cwd: shop, env, stdio: ["inherit", "inherit", "inherit"] }).exited;
}

function testsPass(): boolean {
  console.log(`\n${paint("cyan", "$ node --test")}`);
  const { success, stdout } = Bun.spawnSync(TESTS.split(" "), { cwd: shop, env });
  console.log([...new Set(stdout.toString().match(/^[✔✖] .* \(.*$/gm))].join("\n"));
  return success;
}

async function play(): Promise<number> {
  say(
    "The CLI, the repository and its tests are real. Sentry is a stand-in on this\nmachine, and Seer's answers are scripted.",
  );
  if (testsPass()) throw new Error("The test was meant to fail before the fix.");
  await sentry("issue", "list", "--limit", "3");

  say("1. Fix the issue.");
  if (isInteractive) seer(sandbox.world).questions.push(COUPON_QUESTION);
  const fixed = await sentry("issue", "fix", "SHOP-4K", ...(isInteractive ? [] : ["--apply"]));
  if (fixed !== 0) return fixed;
  if (git(shop, "status", "--porcelain")) {
    if (!testsPass()) return 1;
    say("2. Take it back.");
    if ((await sentry("issue", "undo")) !== 0) return 1;
  } else {
    say("2. You did not apply it, so there is nothing to take back.");
  }

  say("3. Let the tests decide. This time Seer's first attempt is wrong.");
  Object.assign(seer(sandbox.world), {
    codingTurns: 0,
    fixes: [[cartPatch(HALF_FIXED_CART)], [cartPatch(FIXED_CART)]],
  });
  const verified = await sentry(
    "issue",
    "fix",
    "SHOP-4K",
    "--force",
    "--verify",
    "npm test",
    "--attempts",
    "2",
  );
  if (verified !== 0 || !testsPass()) return verified || 1;

  say("To use a real account, run this in a checkout of your own project:");
  console.log(`\n  ${binary} auth login\n  ${binary} issue fix <issue>\n`);
  return 0;
}

// Ctrl+C belongs to the CLI; the demo ends when that does.
process.on("SIGINT", () => {});
try {
  process.exitCode = await play();
} finally {
  sandbox.stop();
  await cleanUp();
}
