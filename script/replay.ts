// Replays a repository's history as Seer-style patches, and fails unless they land as they should.
// Usage: npm run replay -- [repository] [commits]
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { cleanUp } from "../test/support/scratch.ts";
import { replayCommits } from "./replay/commits.ts";
import { replayDrift } from "./replay/drift.ts";
import { agreement, failuresOf } from "./replay/judge.ts";

const [given = ".", count = "100"] = process.argv.slice(2);
const repository = resolve(process.env.INIT_CWD ?? ".", given);
if (!/^[1-9]\d*$/.test(count) || !existsSync(repository)) {
  console.error("Usage: npm run replay -- [repository] [commits]");
  process.exit(2);
}

try {
  const commits = await replayCommits(repository, Number(count));
  console.table(commits);
  const drift = await replayDrift(repository, Number(count));
  console.table(drift);
  const { agreed, clean } = agreement(drift);
  console.log(`With a base, ${agreed} of git's ${clean} clean merges came out the same.`);
  const failures = failuresOf(commits, drift);
  for (const failure of failures) console.error(`Failed: ${failure}`);
  process.exitCode = failures.length > 0 ? 1 : 0;
} finally {
  await cleanUp();
}
