// Adds a command to a copy of the project, the way that AGENTS.md says to, and looks for it in every front end.
import { expect, test } from "bun:test";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { connectMcp } from "../support/mcp.ts";
import { execute, RUNTIMES } from "../support/process.ts";
import { createRig, ROOT } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";

const COMMAND = `
import * as z from "zod/mini";
import { buildCommand } from "../../lib/command/command.ts";
import { arg, choice, toggle } from "../../lib/command/parameters.ts";

export default buildCommand({
  brief: "Greet somebody",
  examples: ["sentry cli say-hello you"],
  access: "read",
  args: [arg("first-name", "Whom to greet")],
  flags: {
    toneOfVoice: choice(["warm", "curt"], { brief: "How", default: "warm" }),
    secret: toggle({ brief: "Unlisted", hidden: true }),
  },
  output: { schema: z.object({ "greeting.text": z.string() }), human: (data) => data["greeting.text"] },
  run: async (_context, { toneOfVoice }, name) => ({ data: { "greeting.text": toneOfVoice + " hello, " + name } }),
});`;

const PROGRAM = `
import createSentrySDK from "./src/index.ts";
console.log((await createSentrySDK().cli["say-hello"]({ firstName: "you" }))["greeting.text"]);`;

test("one file and one route line give a method, a tool, a completion and a reference entry", async () => {
  const rig = createRig();
  const copy = rig.cwd;
  for (const part of ["src", "script", "package.json"])
    cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  const bun = (...args: string[]) => execute([...RUNTIMES.bun, ...args], rig);
  const read = (path: string) => readFileSync(join(copy, path), "utf8");
  await bun("script/generate/docs.ts");
  expect((await bun("script/generate/docs.ts", "--check")).code).toBe(0);

  const routes = "src/commands/cli/routes.ts";
  writeFiles(copy, {
    "src/commands/cli/say-hello.ts": COMMAND,
    [routes]: read(routes).replace("routes: {", '$& "say-hello": () => import("./say-hello.ts"),'),
    "program.ts": PROGRAM,
  });

  expect(await bun("script/generate/docs.ts", "--check")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/commands\.md is stale.*\n.*SKILL\.md is stale/),
  });
  await bun("script/generate/docs.ts");
  expect(read("docs/commands.md")).toContain(
    "| `--tone-of-voice <value>` | How: warm, curt (default warm) |",
  );
  expect(read("docs/SKILL.md")).toContain("- `cli say-hello <first-name>`: Greet somebody");

  await bun("script/generate/sdk.ts");
  expect(read("src/generated/sdk.ts")).toContain('toneOfVoice?: "warm" | "curt";');
  expect(read("src/generated/sdk.ts")).toContain('"greeting.text": string;');
  expect((await bun("program.ts")).stdout).toBe("warm hello, you\n");

  const completed = async (...words: string[]) =>
    (await bun("src/bin.ts", "__complete", "cli", ...words)).stdout;
  expect(await completed("say")).toBe("say-hello\tGreet somebody\n");
  expect(await completed("say-hello", "--tone-of-voice", "c")).toBe("curt\n");

  const { tools, call } = await connectMcp(rig, ["--only", "all"], [...RUNTIMES.bun, "src/bin.ts"]);
  expect(Object.keys(tools.cli_say_hello.inputSchema.properties)).toEqual([
    "firstName",
    "toneOfVoice",
    "fields",
  ]);
  const { structuredContent } = await call("cli_say_hello", { firstName: "you", toneOfVoice: "curt" });
  expect(structuredContent).toEqual({ "greeting.text": "curt hello, you" });

  const everywhere =
    ["docs/commands.md", "src/generated/sdk.ts"].map(read).join() + (await completed("say-hello", "--"));
  expect(everywhere).not.toContain("Unlisted");
});
