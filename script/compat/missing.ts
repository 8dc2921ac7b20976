// Writes the commands that only the official CLI has into docs/switching.md, with what to use instead.
import { join } from "node:path";
import { app } from "../../src/app.ts";
import { startSandbox } from "../../test/sandbox/server.ts";
import { cleanUp, scratchFolder } from "../../test/support/scratch.ts";
import { ADVICE } from "./advice.ts";
import { coverageOf, formatCoverage, type OfficialCommand } from "./coverage.ts";
import { environmentFor, installOfficial } from "./official-cli.ts";

const PAGE = join(import.meta.dir, "..", "..", "docs", "switching.md");
const GENERATED = /(?<=<!-- Written by `npm run compat:list` -->\n\n).*(?=\n\n<!-- Up to here -->)/s;

async function officialCommands(): Promise<OfficialCommand[]> {
  const { command } = installOfficial();
  const [sandbox, home] = [startSandbox({ record: false }), scratchFolder()];
  try {
    const child = Bun.spawn([...command, "help", "--json"], {
      cwd: home,
      env: environmentFor(sandbox, home),
      stderr: "ignore",
    });
    return (await child.stdout.json()).routes.flatMap(({ commands }) => commands);
  } finally {
    sandbox.stop();
    await cleanUp();
  }
}

const coverage = await coverageOf(app, await officialCommands());
const section = formatCoverage(coverage, ADVICE);
const page = await Bun.file(PAGE).text();
if (!GENERATED.test(page)) throw new Error(`${PAGE} has lost the comments around its list.`);
await Bun.write(
  PAGE,
  page.replace(GENERATED, () => section),
);
console.log(`${coverage.answered.length} answered, ${coverage.missing.length} missing`);
