import { startSandbox } from "../test/sandbox/server.ts";
import { TOKEN } from "../test/sandbox/world.ts";
import { cleanUp, scratchFolder } from "../test/support/scratch.ts";

const sandbox = startSandbox({ record: false });
console.error("A stand-in Sentry with scripted answers is running. In another terminal:\n");
console.log(`export SENTRY_URL=${sandbox.url}`);
console.log(`export SENTRY_AUTH_TOKEN=${TOKEN}`);
console.log(`export SENTRY_CONFIG_DIR=${scratchFolder()}`);
console.log("export SENTRY_ORG=acme");
console.error("\nThen try `npm run dev -- issue list`. Ctrl+C stops it.");

await new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
sandbox.stop();
await cleanUp();
