// A green suite, a real crash under Sentry's real SDK, and the real binary proving a fix for it.
import { styleText } from "node:util";
import { issues } from "../test/sandbox/issues.ts";
import { cartPatch, seer } from "../test/sandbox/seer/state.ts";
import { execute } from "../test/support/process.ts";
import { runUnderSdk } from "../test/support/real-sdk.ts";
import { initRepository } from "../test/support/repository.ts";
import { createRig, SENTRY } from "../test/support/rig.ts";
import { cleanUp } from "../test/support/scratch.ts";
import { seerPatch } from "../test/support/seer-diff.ts";
import {
  CART_TEST,
  FIXED_CART,
  GREEN_SHOP,
  GREEN_TEST,
  HALF_FIXED_CART,
  withTest,
} from "../test/support/shop.ts";

const APP = `import { total } from "./cart.js";

for (const code of ["SUMMER25", "SPRING15"])
  console.log(\`\${code}: \${total([{ price: 20, quantity: 2 }], code)} EUR\`);
`;
/** It never meets the bug, and so would let a fix through that charges NaN. */
const IDLE_TEST = withTest('assert.equal(total(items, "WELCOME10"), 36);', "a coupon does not crash");

if (!process.argv.includes("--no-build")) await import("./build/binary.ts");

const rig = createRig();
const { cwd, env, world } = rig;
Object.assign(env, { SENTRY_POLL_INTERVAL: process.stdout.isTTY ? "0.25" : "0.02" });
initRepository(cwd, { ...GREEN_SHOP, "src/checkout.js": APP });
issues(world).length = 0;
const attempt = (cart: string, test: string) => [
  cartPatch(cart),
  seerPatch("acme/shop", "test/cart.test.js", GREEN_TEST, test),
];
seer(world).flow = "single";
seer(world).fixes = [attempt(HALF_FIXED_CART, IDLE_TEST), attempt(FIXED_CART, CART_TEST)];

const paint = (style: "bold" | "cyan", text: string) =>
  process.stdout.isTTY ? styleText(style, text) : text;
const prompt = (command: string) => console.log(`\n${paint("cyan", `$ ${command}`)}`);

async function runApp() {
  prompt("node src/checkout.js");
  const ran = await runUnderSdk(rig, "src/checkout.js");
  console.log(`${ran.stdout}${/^\w*Error: .*/m.exec(ran.stderr)?.[0] ?? ""}`.trim());
  return ran;
}

async function sentry(words: string[]): Promise<number> {
  prompt(`sentry ${words.join(" ")}`);
  if (process.stdout.isTTY)
    return Bun.spawn([...SENTRY, ...words], { cwd, env, stdio: ["inherit", "inherit", "inherit"] }).exited;
  const { code, stdout } = await execute(["sh", "-c", '"$@" 2>&1', "sh", ...SENTRY, ...words], { cwd, env });
  // A terminal shows Seer's steps on one line that keeps changing, and a pipe gets a line for each.
  console.log(stdout.replace(/^· (?!Running|Sending).*\n/gm, "").trimEnd());
  return code;
}

async function play(): Promise<number> {
  console.log(
    paint(
      "bold",
      "The CLI, the app, its tests and Sentry's SDK are real. The SDK reports to a\nstand-in server on this machine, and Seer's answers are scripted.",
    ),
  );
  prompt("npm test");
  const suite = await execute(["npm", "test"], { cwd, env });
  console.log(suite.stdout.match(/^[✔✖] .*/gm)?.join("\n"));
  const { issue } = await runApp();
  if (suite.code !== 0 || !issue) throw new Error("The tests were meant to pass, and the app to crash.");

  const words = ["issue", "fix", `acme/${issue.shortId}`, "--prove", "--attempts", "2"];
  const fixed = await sentry(words);
  if (fixed !== 0) return fixed;

  const { code } = await runApp();
  console.log(
    `\nIn a project of your own: ${paint("bold", "dist/sentry auth login")}, then ${paint("bold", "issue fix --prove")}`,
  );
  return code;
}

// Ctrl+C belongs to the CLI; the demo ends when that does.
process.on("SIGINT", () => {});
try {
  process.exitCode = await play();
} finally {
  await cleanUp();
}
