// What was written against the first release, and what it stored, must work with today's build.
import { beforeAll, describe, expect, test } from "bun:test";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { TOKEN } from "../sandbox/world.ts";
import { createFixRig } from "../support/fix-rig.ts";
import "../support/node-build.ts";
import { execute, RUNTIMES } from "../support/process.ts";
import { createRig, type Rig, ROOT, SENTRY } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";
import { buildFirstRelease, hasFirstRelease } from "./first-release.ts";

const PROGRAM = `
import createSentrySDK, { SentryError, type IssueListParams } from "sentry";
const sdk = createSentrySDK({ org: "acme" });
const search: IssueListParams = { orgProject: "acme/shop", limit: 2, sort: "freq" };
const { data, nextCursor } = await sdk.issue.list({ ...search, fields: ["shortId", "title"] });
const steps: string[] = [];
const fix = await sdk.issue.fix({ issue: "SHOP-4K", apply: true, onEvent: (event) => void steps.push(event.type) });
const [cause] = await sdk.issue.explain({ issue: "SHOP-4K" });
const results: Array<string | number | boolean | null | undefined> = [
  data[0].title, (await sdk.issue.list({ ...search, cursor: nextCursor ?? undefined })).hasPrev,
  fix.outcome, fix.patches[0].path, steps.includes("patch"), cause.description,
  (await sdk.issue.undo({})).restored[0],
  (await sdk.issue.view("SHOP-4K")).event?.eventID,
  (await sdk.issue.assign({}, "SHOP-4K", "me")).assignedTo?.email,
  (await sdk.issue.archive("SHOP-4K")).status,
  (await sdk.issue.resolve({ issue: "SHOP-4K" })).status,
  (await sdk.project.view({ orgProject: "acme/web" }))[0].slug,
  await sdk.issue.view("SHOP-404").then(() => 0, (error) => error instanceof SentryError && error.exitCode),
];
console.log(JSON.stringify(results));
declare const console: { log(text: string): void };`;

function typeCheck(rig: Rig, source: string) {
  const compilerOptions = {
    strict: true,
    module: "node16",
    target: "es2022",
    lib: ["es2022"],
    types: [],
    skipLibCheck: true,
  };
  writeFiles(rig.tmp, {
    "program.mts": source,
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["program.mts"] }),
  });
  return execute(["node", join(ROOT, "node_modules/typescript/bin/tsc")], { ...rig, cwd: rig.tmp });
}

function install(rig: Rig, packages: Record<string, string>): void {
  mkdirSync(join(rig.tmp, "node_modules"));
  for (const [name, folder] of Object.entries(packages))
    symlinkSync(folder, join(rig.tmp, "node_modules", name));
}

describe.skipIf(!hasFirstRelease)("from the first release", () => {
  let folder: string;
  let first: string[];
  beforeAll(async () => {
    folder = await buildFirstRelease("build-package.ts");
    first = [...RUNTIMES.bun, join(folder, "dist", "node", "bin.js")];
  }, 120_000);

  test("every command, argument, flag, letter, value and JSON field is still offered", async () => {
    const rig = createRig();
    const offers = async (command: string[]) => {
      const { routes, flags, envVars } = JSON.parse(
        (await execute([...command, "help", "--json"], rig)).stdout,
      );
      const ofCommands = routes
        .flatMap((route) => route.commands)
        .flatMap((each) =>
          [
            ...each.positionals.map((_, index) => `argument ${index + 1}`),
            ...each.flags.flatMap(({ name, type, values }) => [
              `--${name} ${type}`,
              ...(values ?? []).map((value) => `--${name}=${value}`),
            ]),
            ...Object.entries(each.aliases).map((pair) => `-${pair.join(" is --")}`),
            ...each.jsonFields,
          ].map((offer) => `${each.path}: ${offer}`),
        );
      return new Set([...ofCommands, ...[...flags, ...envVars].map(({ name }) => name)]);
    };
    const [then, now] = await Promise.all([offers(first), offers(SENTRY)]);
    expect(then.size).toBeGreaterThan(1000);
    expect([...then.difference(now)]).toEqual([]);
  });

  test("a script gets the same exit codes, and the same values under the same keys", async () => {
    const run = async (command: string[]) => {
      const rig = createFixRig();
      writeFiles(rig.tmp, {
        "bin/sentry": `#!/bin/sh\nexec ${command.map((word) => `'${word}'`).join(" ")} "$@"\n`,
      });
      const env = { ...rig.env, PATH: `${join(rig.tmp, "bin")}:${rig.env.PATH}` };
      const { stdout } = await execute(["sh", join(import.meta.dir, "script.sh")], { ...rig, env });
      return stdout
        .replaceAll(rig.sandbox.url, "")
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
    };
    const [then, now] = await Promise.all([run(first), run(SENTRY)]);
    expect(then.map(({ code }) => code).filter(Boolean)).toEqual([64, 2, 23, 21, 2, 2]);
    expect(now).toMatchObject(then);
  });

  test("a library program compiles, and gets the same results", async () => {
    const run = async (sentry: string) => {
      const rig = createFixRig();
      install(rig, { sentry });
      expect(await typeCheck(rig, PROGRAM)).toMatchObject({ code: 0, stdout: "" });
      return JSON.parse((await execute([...RUNTIMES.node, join(rig.tmp, "program.mjs")], rig)).stdout);
    };
    const [then, now] = await Promise.all([run(folder), run(ROOT)]);
    expect(then).not.toContain(null);
    expect(now).toEqual(then);
  });

  test("every type is still exported, takes what it took, and has the keys that it had", async () => {
    const rig = createRig();
    install(rig, { sentry: ROOT, first: folder });
    const declared = readFileSync(join(folder, "dist", "node", "index.d.ts"), "utf8");
    const checks = [...declared.matchAll(/^export type (\w+) =/gm)].map(([, name]) =>
      /(Params|Options)$/.test(name)
        ? `export const ${name} = (old: Then.${name}): Now.${name} => old;`
        : `export const ${name} = (key: Keys<Then.${name}>): Keys<Now.${name}> => key;`,
    );
    const program = `import type * as Then from "first"; import type * as Now from "sentry";
      type Keys<T> = T extends readonly (infer Row)[] ? Keys<Row> : T extends object ? keyof T : never;
      ${checks.join("\n")}`;
    expect(checks.length).toBeGreaterThan(100);
    expect(await typeCheck(rig, program)).toMatchObject({ code: 0, stdout: "" });
  });

  test("its login, defaults, place in a listing and undo record open", async () => {
    const rig = createFixRig();
    rig.env.SENTRY_AUTH_TOKEN = undefined;
    const before = rig.read();
    for (const line of [
      `auth login --token ${TOKEN}`,
      "cli defaults org acme",
      "issue list shop -n 1",
      "issue fix SHOP-4K --apply",
    ])
      expect(await execute([...first, ...line.split(" ")], rig)).toMatchObject({ code: 0 });
    expect(rig.read()).not.toBe(before);

    expect((await rig.run("auth token")).stdout).toBe(`${TOKEN}\n`);
    expect((await rig.run("issue list shop -n 1 -c next --json")).json.hasPrev).toBe(true);
    expect((await rig.run("issue view SHOP-4K --json")).json.org).toBe("acme");
    expect([(await rig.run("issue undo")).code, rig.read()]).toEqual([0, before]);
  });
});
