// Holds our CLI to the official one, and to the Rust one.
// `npm run compat -- name` runs the cases whose file or command has `name`.
import { readdirSync, rmSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { cleanUp } from "../../test/support/scratch.ts";
import type { Case } from "./case.ts";
import { compare } from "./compare.ts";
import { type Difference, isWithin } from "./differences.ts";
import { installOfficial } from "./official-cli.ts";
import { installRust } from "./rust-cli.ts";

const CASES = join(import.meta.dir, "cases");

async function casesNamed(name: string): Promise<Case[]> {
  const chosen: Case[] = [];
  for (const file of readdirSync(CASES).sort()) {
    const cases: Case[] = (await import(join(CASES, file))).default;
    chosen.push(
      ...cases.filter(({ command }) => basename(file, ".ts").includes(name) || command.includes(name)),
    );
  }
  return chosen;
}

/** An excuse that is no longer needed is a failure too, so that the list stays true. */
function failuresOf(differences: Difference[], { known = {} }: Case): string[] {
  const excuses = Object.keys(known);
  const covers = (excuse: string, name: string) => name === excuse || isWithin(name, excuse);
  return [
    ...differences
      .filter(({ name }) => !excuses.some((excuse) => covers(excuse, name)))
      .map(({ name, detail }) => `${name} ${detail}`),
    ...excuses
      .filter((excuse) => !differences.some(({ name }) => covers(excuse, name)))
      .map((excuse) => `${excuse} is listed as known, but does not differ`),
  ];
}

const name = process.argv.slice(2).join(" ");
const cases = await casesNamed(name);
if (cases.length === 0) throw new Error(`No case matches "${name}".`);
await import("../build/binary.ts");
const [binary, link] = ["sentry", "sentry-cli"].map((file) =>
  join(import.meta.dir, "..", "..", "dist", file),
);
rmSync(link, { force: true });
symlinkSync(binary, link);
const programsFor = ({ rust }: Case) =>
  rust
    ? { official: [installRust(rust)], ours: [link] }
    : { official: installOfficial().command, ours: [binary] };

let failed = 0;
for (const each of cases) {
  const failures = await compare(each, programsFor(each))
    .then((differences) => failuresOf(differences, each))
    .catch((error) => [error.message])
    .finally(cleanUp);
  const args = typeof each.args === "function" ? "…" : (each.args ?? []);
  console.log(
    failures.length > 0 ? "FAIL" : "ok  ",
    [each.rust ? `(Rust ${each.rust})` : [], each.command, args].flat().join(" "),
  );
  for (const failure of failures) console.log(`       ${failure}`);
  for (const [key, reason] of Object.entries(each.known ?? {}))
    console.log(`       known, ${key}: ${reason}`);
  if (failures.length > 0) failed += 1;
}
console.log(`${cases.length - failed} of ${cases.length} cases agree`);
process.exitCode = failed > 0 ? 1 : 0;
