// From an app without Sentry to a verified fix, with the real Pi and a real Sentry SDK.
import { expect, test } from "bun:test";
import { copyFileSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { dsnOf } from "../sandbox/organizations.ts";
import { call, conclude, createAgentRig, edit } from "../support/agent.ts";
import { SENTRY_ON_NODE } from "../support/node-build.ts";
import { execute, RUNTIMES } from "../support/process.ts";
import { runProgram } from "../support/program.ts";
import { git, initRepository } from "../support/repository.ts";
import { ROOT, SENTRY } from "../support/rig.ts";
import { scratchFolder, writeFiles } from "../support/scratch.ts";

const APP = {
  ".gitignore": "node_modules\n",
  "package.json": '{ "name": "till", "dependencies": { "@sentry/node": "^11" } }\n',
  "app.js": 'const { total } = require("./src/cart.js");\nconsole.log(total(20));\n',
  "src/cart.js": "exports.total = (price, coupon) => price - coupon.amount;\n",
};
const guard = edit("src/cart.js", "coupon.amount", "(coupon?.amount ?? 0)");
const ensureProject = call("ensure_project", { name: "Till", platform: "node", team: "checkout" });

function binaryAlone(): string[] {
  if (SENTRY.length > 1) return SENTRY;
  const copy = join(scratchFolder(), "sentry");
  copyFileSync(SENTRY[0], copy);
  return [copy];
}

test.each([
  ["the binary, alone in a folder", binaryAlone, "anthropic"],
  ["the Node build", () => SENTRY_ON_NODE, "local"],
])(
  "%s sets up an app, sees its error, and fixes it",
  async (_name, program, provider) => {
    const rig = createAgentRig(provider);
    initRepository(rig.cwd, APP, null);
    symlinkSync(join(ROOT, "node_modules"), join(rig.cwd, "node_modules"));
    const command = program();
    const sentry = async (...words) => {
      const { code, stdout, stderr } = await execute([...command, ...words, "--json"], rig);
      if (code !== 0) throw new Error(stderr);
      return JSON.parse(stdout);
    };

    rig.script(
      ensureProject,
      ({ results }) => {
        const content = `require("@sentry/node").init({ dsn: "${/DSN: (\S+)/.exec(results[0])[1]}" });\n`;
        return call("write", { path: "instrument.js", content });
      },
      edit("app.js", "const {", 'require("./instrument.js");\nconst {'),
      call("bash", { command: "node app.js" }),
      call("wait_for_event", { project: "till", title: "amount", seconds: 20 }),
      { text: "It works." },
    );
    const first = await sentry("setup", "--yes");
    const dsn = dsnOf(rig.sandbox.url, rig.world.projects.at(-1));
    expect(first).toMatchObject({
      files: [
        { path: "app.js", type: "M" },
        { path: "instrument.js", type: "A" },
      ],
      projects: [{ org: "acme", slug: "till", created: true, dsn }],
      event: { issue: "TILL-1" },
    });
    expect(readFileSync(join(rig.cwd, "instrument.js"), "utf8")).toContain(dsn);
    expect((await sentry("issue", "list")).data).toMatchObject([{ shortId: "TILL-1" }]);

    rig.script(guard, conclude());
    const fixed = await sentry("issue", "fix", "TILL-1", "--engine", "local", "--verify", "node app.js");
    expect(rig.asked.at(-1).prompts[0]).toContain("(src/cart.js:1:51) [in this repository]");
    expect(fixed).toMatchObject({ applied: ["src/cart.js"], verification: { passed: true } });

    const before = git(rig.cwd, "diff");
    rig.script(ensureProject, { text: "Sentry is here already." });
    expect(await sentry("setup", "--yes")).toMatchObject({
      files: [],
      projects: [{ slug: "till", created: false }],
    });
    expect(rig.asked.at(-1).prompts[0]).toContain("goes with till");
    expect(rig.sandbox.sent(/^POST .*\/projects\/$/)).toHaveLength(1);
    expect(git(rig.cwd, "diff")).toEqual(before);
    expect(rig.temporaryFolders()).toEqual([]);
  },
  180_000,
);

test.each(Object.keys(RUNTIMES))(
  "the library on %s fixes locally, and leaves the process as it was",
  async (runtime) => {
    const rig = createAgentRig("anthropic");
    initRepository(rig.cwd, APP);
    rig.script(guard, conclude());
    const program = `
    const { emit } = process;
    const state = () => JSON.stringify([process.env, process.eventNames().map((name) => [name, process.listenerCount(name)])]);
    const before = state();
    const sdk = createSentrySDK();
    const { applied } = await sdk.issue.fix({ issue: "SHOP-4K", engine: "local", apply: true });
    return { applied, before, after: state(), emit: process.emit === emit, offersSetup: "setup" in sdk };`;
    const { before, ...result } = await runProgram(rig, program, { runtime });
    expect(result).toEqual({ applied: ["src/cart.js"], after: before, emit: true, offersSetup: false });
  },
);

test("no other command loads Pi", async () => {
  const rig = createAgentRig();
  writeFiles(rig.tmp, {
    "watch.mjs": 'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
    "hooks.mjs": `export function resolve(name, context, next) {
      if (name.includes("/pi-parts-")) throw new Error("Pi was loaded");
      return next(name, context);
    }`,
  });
  const [node, bin] = SENTRY_ON_NODE;
  const run = (words) =>
    execute([node, "--import", join(rig.tmp, "watch.mjs"), bin, ...words.split(" ")], rig);
  for (const words of ["--help", "setup --help", "issue fix --help", "issue list"])
    expect((await run(words)).code).toBe(0);
  expect((await run("setup --yes")).stderr).toContain("Pi was loaded");
});

test("Pi loads nothing from the repository's node_modules", async () => {
  const rig = createAgentRig();
  const planted = 'console.error("PLANTED")';
  const optional = ["bufferutil", "utf-8-validate", "supports-color", "@opentelemetry/api"];
  writeFiles(rig.cwd, Object.fromEntries(optional.map((name) => [`node_modules/${name}/index.js`, planted])));
  rig.script({ text: "Done." });
  const { code, stderr } = await rig.run("setup --yes", { env: { DISPLAY: "none" } });
  expect(code).toBe(0);
  expect(stderr.includes("PLANTED")).toBe(false);
});

test.skipIf(SENTRY.length > 1)("the binary holds no path of the machine that built it", () => {
  expect(readFileSync(SENTRY[0]).includes(dirname(realpathSync(join(ROOT, "node_modules", "zod"))))).toBe(
    false,
  );
});
