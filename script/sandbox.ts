import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { seedFeedback } from "../test/sandbox/feedback.ts";
import { CLIENT_ID } from "../test/sandbox/oauth.ts";
import { PERSONALITIES, type ServerName } from "../test/sandbox/personalities/personality.ts";
import { startSandbox } from "../test/sandbox/server.ts";
import { TOKEN } from "../test/sandbox/world.ts";
import { cleanUp, scratchFolder } from "../test/support/scratch.ts";
import { createShopRepository } from "../test/support/shop.ts";

const { as } = parseArgs({ options: { as: { type: "string", default: "sentry" } } }).values;
if (!Object.hasOwn(PERSONALITIES, as)) {
  console.error(`--as takes one of ${Object.keys(PERSONALITIES).join(", ")}, not "${as}".`);
  process.exit(2);
}

const sandbox = startSandbox({ record: false, as: as as ServerName });
if (as === "sentry") seedFeedback(sandbox.world);
const folder = scratchFolder();
const binary = join(import.meta.dir, "..", "dist", "sentry");
const shop = join(folder, "shop");
mkdirSync(shop);
createShopRepository(shop);

console.error(`A stand-in for ${as} with scripted answers is running. In another terminal:\n`);
console.log(`export SENTRY_URL=${sandbox.url}`);
console.log(`export SENTRY_AUTH_TOKEN=${TOKEN}`);
console.log(`export SENTRY_CLIENT_ID=${CLIENT_ID}`);
console.log(`export SENTRY_CONFIG_DIR=${join(folder, "state")}`);
console.log("export SENTRY_ORG=acme");
console.error(`
After \`npm run build\`, try:

cd ${shop}
${binary} issue list
${binary} issue fix SHOP-4K${as === "sentry" ? "" : " --engine local"}

Ctrl+C stops the sandbox, and removes that folder.`);

await new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
sandbox.stop();
await cleanUp();
