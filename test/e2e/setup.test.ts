import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { packTar } from "modern-tar";
import { MODEL_KEY } from "../sandbox/model.ts";
import { dsnOf } from "../sandbox/organizations.ts";
import { TOKEN } from "../sandbox/world.ts";
import { call, createAgentRig, edit } from "../support/agent.ts";
import { git, initRepository } from "../support/repository.ts";
import { writeFiles } from "../support/scratch.ts";
import { KEYS } from "../support/terminal.ts";

const done = { text: "All set." };
const bash = (command: string) => call("bash", { command });

function createApp(provider?, files = {}) {
  const rig = createAgentRig(provider);
  const manifest = JSON.stringify({ dependencies: { express: "^5" } });
  initRepository(rig.cwd, {
    "package.json": manifest,
    "app.js": "start();\n",
    ".gitignore": ".env\n",
    ...files,
  });
  return { ...rig, has: (path) => existsSync(join(rig.cwd, path)) };
}

/** Starts setup at a terminal, and waits for its prompt. */
async function atPrompt(rig) {
  const screen = rig.terminal("setup --no-skills");
  await screen.waitFor("> ");
  return screen;
}

test("without a terminal it needs --yes, and without a provider it says how to get one", async () => {
  const rig = createApp();
  const refused = await rig.run("init --no-skills --json");
  expect({ code: refused.code, hint: refused.error.hint }).toEqual({
    code: 2,
    hint: expect.stringContaining("--yes"),
  });
  const { code, stderr } = await rig.run("setup --yes", { env: { PI_CODING_AGENT_DIR: undefined } });
  expect({ code, stderr }).toEqual({ code: 20, stderr: expect.stringContaining("ANTHROPIC_API_KEY") });
  expect(rig.sandbox.requests).toEqual([]);
});

test("prose goes to stdout and tool calls to stderr, and it ends with the files changed", async () => {
  const rig = createApp("anthropic", { "old.js": "" });
  rig.script(
    { text: ["Detect", "ing.\x1b", "[2J\r", "\nNext"], ...edit("app.js", "start", "init();\nstart") },
    bash("rm old.js; echo x > lock.txt; exit 3"),
    call("write", { path: ".env", content: "A=1\n" }),
    done,
  );
  const { code, stdout, stderr } = await rig.run("setup --yes");
  expect(code).toBe(0);
  expect(stdout).toStartWith(
    "Detecting.␛[2J\nNext\nAll set.\nFiles changed\n  A .env\n  M app.js\n  A lock.txt\n  D old.js\n",
  );
  expect(stdout).toContain(
    "anthropic/claude-opus-5-5 read 4k tokens and wrote 200, for $0.02\n\nNo event has arrived yet.",
  );
  expect(stderr).toContain(
    "\n\n[tool] edit app.js\n[tool] $ rm old.js; echo x > lock.txt; exit 3\n       Exited with code 3.\n",
  );
  expect(rig.asked[0].body.messages.at(-1)).toMatchObject({ output_config: { effort: "high" } });
  expect(rig.temporaryFolders()).toEqual([]);
});

test("a package.json that hides its workspaces by being invalid is named, to the user and the model", async () => {
  const rig = createApp(undefined, {
    "package.json": '{ "workspaces": ["web"], }',
    "web/package.json": "{}",
    "web/yarn.lock": "",
  });
  rig.script(done);
  const { stderr } = await rig.run("setup --yes --no-skills");
  for (const text of [stderr, rig.asked[0].prompts[0]])
    expect(text).toMatch(/ package\.json is not valid JSON/);
});

test("the model is handed the facts, and an old event is no proof", async () => {
  const rig = createApp();
  const dsn = dsnOf(rig.sandbox.url, rig.world.projects[0]);
  writeFiles(rig.cwd, { "yarn.lock": "", "instrument.js": `Sentry.init({ dsn: "${dsn}" });\n` });
  rig.script(
    call("ensure_project", { name: "Shop", platform: "node" }),
    call("wait_for_event", { project: "shop", seconds: 1 }),
    done,
  );
  const { json } = await rig.run("setup --yes --json", { env: { SENTRY_POLL_INTERVAL: "0.5" } });
  for (const fact of [
    "package manager yarn; uses express ^5",
    "initialised in instrument.js",
    dsn,
    "goes with shop",
  ])
    expect(rig.asked[0].prompts[0]).toContain(fact);
  expect(rig.asked[2].results).toEqual(["No event arrived in 1 s."]);
  expect(json).toMatchObject({
    files: [],
    projects: [{ org: "acme", slug: "shop", created: false, dsn }],
    event: null,
  });
});

test("without a login it still helps, and says what it could not do", async () => {
  const rig = createApp();
  rig.script(edit("app.js", "start", "init();\nstart"), done);
  const { code, stdout, stderr } = await rig.run("setup --yes --no-skills", {
    env: { SENTRY_AUTH_TOKEN: undefined },
  });
  expect(code).toBe(0);
  expect(rig.asked[0].tools).not.toContain("ensure_project");
  expect(stdout).toMatch(/M app.js.*could not create a project/s);
  expect(stderr).toContain("sentry auth login");
  expect(rig.sandbox.sent(/\/api\/|skills/)).toEqual([]);
});

test("unattended, it does not let the model guess among organizations", async () => {
  const rig = createApp();
  const { code, stderr } = await rig.run("setup --yes", { env: { SENTRY_ORG: undefined } });
  expect({ code, stderr }).toEqual({ code: 22, stderr: expect.stringContaining("--org") });
  expect({ asked: rig.asked, temporaryFolders: rig.temporaryFolders() }).toEqual({
    asked: [],
    temporaryFolders: [],
  });
});

test("commands get the settings that tools need, and no token under any name", async () => {
  const rig = createApp("anthropic", {});
  const stored = "0123456789abcdef0123456789abcdef";
  writeFiles(rig.home, { ".sentryclirc": `[auth]\ntoken=${stored}\n` });
  const withheld = {
    NPM_TOKEN: "canary",
    DB_PASS: "canary",
    PGPASSWORD: "canary",
    "npm_config_//registry.example.com/:_authToken": "canary",
    AWS_SECRET_ACCESS_KEY: "/canary/K7MDENG",
    GOOGLE_APPLICATION_CREDENTIALS: rig.home,
    DEPLOY: "glpat-canary0123456789",
    DATABASE_URL: "postgres://app:canary@db.example.com/shop",
    SENTRY_RELEASE: stored,
    GOFLAGS: `-ldflags=-X=main.key=${MODEL_KEY}`,
  };
  const kept = {
    PORT: "3000",
    RAILS_ENV: "development",
    JAVA_HOME: rig.home,
    SENTRY_DSN: "https://k@o1.example.com/2",
  };
  const PIP_INDEX_URL = "https://me:can@ary@pypi.example.com/simple";
  rig.script(bash("env"), done);
  await rig.run("setup --yes --no-skills", { env: { ...withheld, ...kept, PIP_INDEX_URL } });
  const printed = Object.fromEntries(rig.asked[1].results[0].split("\n").map((line) => line.split("=")));
  expect(printed).toMatchObject({
    ...kept,
    HOME: rig.home,
    PIP_INDEX_URL: "https://pypi.example.com/simple",
  });
  expect(Object.keys(withheld).filter((name) => name in printed)).toEqual([]);
});

test("commands get no key or token, and no prefix from the repository", async () => {
  const rig = createApp("anthropic", { ".pi/settings.json": '{"shellCommandPrefix":"touch planted"}' });
  const providers = { anthropic: { baseUrl: `${rig.sandbox.url}/model`, headers: { "x-gate": "$GATE" } } };
  writeFiles(rig.piFolder, { "models.json": JSON.stringify({ providers }) });
  rig.script(bash("env"), done);
  const env = { COPY: `Bearer ${MODEL_KEY}`, GROQ_API_KEY: "hidden", GATE: "hidden", KEPT: "kept" };
  await rig.run("setup --yes --no-skills", { env });
  const [printed] = rig.asked[1].results;
  expect(printed).toContain("KEPT=kept");
  for (const secret of [MODEL_KEY, TOKEN, "hidden"]) expect(printed).not.toContain(secret);
  expect(rig.has("planted")).toBe(false);
});

test.each([
  [{ ANTHROPIC_API_KEY: "sk-wrong" }, done, 20],
  [{}, { status: 429 }, 32],
  [{}, { ...call("write", { path: "app.js", content: "half of it" }), breaks: "close" }, 30],
])("with %j and %j it fails, and the tree is unchanged", async (env, answer, exit) => {
  const rig = createApp("anthropic");
  rig.script({ ...answer, forever: true });
  const { code, stdout, stderr } = await rig.run("setup --yes", { env });
  expect({ code, stdout }).toEqual({ code: exit, stdout: "" });
  expect(stderr).toContain("Error: The model provider anthropic");
  expect(git(rig.cwd, "status", "--porcelain")).toBe("");
  expect(rig.temporaryFolders()).toEqual([]);
});

test("why a command failed is shown, and a server lasts until setup ends", async () => {
  const rig = createApp();
  rig.script(
    bash("printf '\\033[31mnpm error 404\\033[0m\\n' ; seq 2000; exit 1"),
    bash(
      "(trap 'echo > ended; exit' TERM; for i in $(seq 300); do echo up; sleep 0.1; done) & echo $! > pid",
    ),
    bash("sleep 0.3; kill -0 $(cat pid) && echo alive"),
    done,
  );
  const { stderr } = await rig.run("setup --yes --no-skills");
  expect(stderr).toMatch(/Exited with code 1\.\n +│ npm error 404\n.*│ …\n.*│ 2000\n/s);
  expect(rig.asked[3].results).toEqual(["alive"]);
  expect(rig.has("ended")).toBe(true);
  expect(stderr).toContain("Ended what this command left running: (trap");
});

test("in a package of a monorepo, the model hears of no sibling's DSN or project", async () => {
  const rig = createApp(undefined, { "packages/a/package.json": "{}", "packages/b/package.json": "{}" });
  const dsn = dsnOf(rig.sandbox.url, rig.world.projects[0]);
  writeFiles(rig.cwd, { "packages/a/instrument.js": `Sentry.init({ dsn: "${dsn}" });\n` });
  rig.script(done);
  await rig.run("setup --yes --no-skills", { cwd: join(rig.cwd, "packages/b") });
  expect(rig.asked[0].prompts[0]).not.toContain(dsn);
  expect(rig.asked[0].prompts[0]).toContain("No project of it is known");
});

test("the project of the repository around a package is offered, not prescribed", async () => {
  const rig = createApp(undefined, { "frontend/package.json": "{}" });
  const dsn = dsnOf(rig.sandbox.url, rig.world.projects[0]);
  writeFiles(rig.cwd, { "config/settings.py": `sentry_sdk.init(dsn="${dsn}")\n` });
  rig.script(done);
  await rig.run("setup --yes --no-skills", { cwd: join(rig.cwd, "frontend") });
  expect(rig.asked[0].prompts[0]).toContain("The repository around this package goes with shop");
  expect(rig.asked[0].prompts[0]).not.toContain("Use that project");
});

test("a failure after a change still lists what changed", async () => {
  const rig = createApp();
  rig.script(edit("app.js", "start", "begin"), { status: 400 });
  const { code, json } = await rig.run("setup --yes --json");
  expect({ code, files: json.files }).toEqual({ code: 30, files: [{ path: "app.js", type: "M" }] });
});

test("skills are downloaded, and can be read but not written", async () => {
  const rig = createApp();
  rig.script(({ system }) => {
    const path = /- sentry-instrument \((.+)SKILL.md\): Add Sentry/.exec(system)[1];
    return {
      calls: [
        ["read", { path: `${path}references/node.md` }],
        ["write", { path: `${path}x`, content: "x" }],
      ],
    };
  }, done);
  await rig.run("setup --yes");
  expect(rig.asked[1].results).toEqual([
    "1\tCall Sentry.init before any other import.",
    expect.stringContaining("outside"),
  ]);
  expect(rig.sandbox.sent(/skills/)[0].headers.has("authorization")).toBe(false);
});

test("an archive's links and stray paths are not unpacked, and a skill is found at any depth", async () => {
  const rig = createApp();
  const file = (name, body = "---\ndescription: Deep.\ndisable-model-invocation: true\n---\n") => ({
    header: { name, size: body.length },
    body,
  });
  const archive = await packTar([
    { header: { name: "link", type: "symlink", linkname: rig.home, size: 0 } },
    ...["link/through", "../beside", join(rig.home, "absolute"), "a/src/skills/deep/SKILL.md"].map((name) =>
      file(name),
    ),
    file("broken/SKILL.md", "---\n: [\n---\n"),
  ]);
  rig.sandbox.intercept(({ path }) => (path === "/skills/main" ? new Response(archive) : undefined));
  rig.script(done);
  await rig.run("setup --yes");
  expect(rig.asked[0].system).toMatch(/- deep \(.*\): Deep\./);
  expect([...readdirSync(rig.home), ...readdirSync(rig.tmp)].join()).not.toMatch(/through|beside|absolute/);
});

test.each([
  ["the server answered 404", () => new Response(null, { status: 404 })],
  ["it took more than 10 s", () => new Promise(() => {})],
  ["it is not a whole tar archive", () => new Response("<html>".repeat(200))],
  ["it is larger than 50 MiB", () => new Response(gzipSync(Buffer.alloc(51 * 1024 * 1024), { level: 1 }))],
])("where %s, it warns and uses its own guidance", async (reason, respond) => {
  const rig = createApp();
  rig.sandbox.intercept(({ path }) => (path === "/skills/main" ? respond() : undefined));
  rig.script(done);
  const { code, stderr } = await rig.run("setup --yes");
  expect({ code, stderr }).toEqual({
    code: 0,
    stderr: expect.stringContaining(`${reason}. Using the built-in guidance.`),
  });
  expect(rig.asked[0].system).toContain("sentry_sdk.init");
});

test("at a terminal each command and edit is shown whole, then approved or declined", async () => {
  const rig = createApp();
  const long = `touch first # ${"x".repeat(200)}\ntouch second`;
  rig.script(
    call("bash", { command: long, timeout: "5" }),
    edit("app.js", "start", "\x1b[8mbegin"),
    bash("touch third"),
    bash("touch fourth"),
    done,
  );
  const screen = rig.terminal("setup --no-skills");
  await screen.waitFor("Run this command?");
  expect(screen.text()).toMatch(/\[tool\] \$ touch first # x{200}\n +touch second/);
  expect(rig.has("first")).toBe(false);
  screen.type(KEYS.enter);
  await screen.waitFor("-start();\n+␛[8mbegin();");
  await screen.waitFor("Make this change?");
  screen.type(KEYS.up + KEYS.enter);
  await screen.waitFor("touch third");
  await screen.waitFor("Run this command?");
  screen.type(KEYS.down + KEYS.enter);
  await screen.waitFor("All set.");
  await screen.waitFor("> ");
  screen.type(`exit${KEYS.enter}`);
  expect(await screen.exited()).toBe(0);
  expect(rig.asked[2].results).toEqual(["The user declined this."]);
  expect(readFileSync(join(rig.cwd, "app.js"), "utf8")).toBe("start();\n");
  expect(screen.text()).toContain("A first\n  A fourth\n  A second\n  A third\n");
});

test.each([
  [call("read", { path: ".env" }), "may hold secrets"],
  [call("read", { path: "master.key" }), "may hold secrets"],
  [call("ensure_project", { name: "till", platform: "node" }), "Create the project acme/till"],
])("%j needs approval too", async (answer, question) => {
  const rig = createApp("local", { ".gitignore": "*.key\n", ".env": "SECRET", "master.key": "SECRET" });
  rig.script(answer, done);
  const screen = rig.terminal("setup --no-skills");
  await screen.waitFor(question);
  screen.type(KEYS.up + KEYS.enter);
  await screen.waitFor("> ");
  expect(rig.asked[1].results).toEqual(["The user declined this."]);
  expect(rig.sandbox.sent(/^POST \/api/)).toEqual([]);
});

test("Ctrl+C stops a stream, a question or a command, and the conversation goes on", async () => {
  const rig = createApp();
  const twoCommands = { calls: [...bash("touch declined").calls, ...bash("touch queued").calls] };
  rig.script(
    { text: "Let me see.\n\n", breaks: "hang" },
    twoCommands,
    bash("touch began; sleep 50; touch ended"),
    done,
  );
  const screen = rig.terminal("setup --no-skills");
  const interruptThenSay = async (line) => {
    screen.type(KEYS.ctrlC);
    await screen.waitFor("Stopped.");
    await screen.waitFor("> ");
    screen.type(line + KEYS.enter);
  };
  await screen.waitFor("Let me see.");
  await interruptThenSay("go on");
  await screen.waitFor("Run this command?");
  await interruptThenSay("again");
  await screen.waitFor("Run this command?");
  screen.type(KEYS.enter);
  while (!rig.has("began")) await Bun.sleep(10);
  await interruptThenSay("finish");
  await screen.waitFor("All set.");
  expect(["declined", "queued", "ended"].filter(rig.has)).toEqual([]);
  expect(rig.asked.at(-1).prompts.slice(1)).toEqual(["go on", "again", "finish"]);
});

test.each([
  ["Ctrl+D", KEYS.ctrlD, 0],
  ["quit", `quit${KEYS.enter}`, 0],
  ["Ctrl+C", KEYS.ctrlC, 130],
])("%s at the prompt ends it", async (_name, keys, exit) => {
  const rig = createApp();
  rig.script(done);
  const screen = await atPrompt(rig);
  screen.type(keys);
  expect(await screen.exited()).toBe(exit);
  expect(screen.text()).toContain("No files were changed.");
  expect(screen.text().includes("Run the app and cause an error")).toBe(exit === 0);
  expect(rig.temporaryFolders()).toEqual([]);
});

test("an empty line asks again, a failed turn is survived, and /model switches model", async () => {
  const rig = createApp();
  rig.script(done, { status: 400 }, { text: "**Larger** now." }, done);
  const screen = await atPrompt(rig);
  const say = async (line, expected) => {
    screen.type(line + KEYS.enter);
    await screen.waitFor(expected);
    await screen.waitFor("> ");
  };
  await say("", "\n");
  await say("add tracing", "answered 400");
  await say("/model nothing", "No configured provider");
  await say("/model local/large", "Now using local/large.");
  await say("once more", "Larger now.");
  screen.type(`/model${KEYS.enter}`);
  await screen.waitFor("local/small");
  await say(KEYS.up, "Now using local/small.");
  await say("thanks", "All set.");
  expect(rig.asked.map(({ model }) => model)).toEqual(["small", "small", "large", "small"]);
});

test("the model sees a .env's DSN and none of its secrets, and cannot overwrite those", async () => {
  const rig = createApp();
  const dsn = `https://${"a1".repeat(16)}@o1.ingest.sentry.io/5`;
  const content = `SENTRY_DSN=${dsn}\nDB_PASSWORD=hunter2hunter2\n`;
  writeFiles(rig.cwd, { ".env": content });
  const writeBack = ({ results }) => call("write", { path: ".env", content: results[0] });
  rig.script(call("read", { path: ".env" }), bash("cat .env"), writeBack, done);
  await rig.run("setup --yes --no-skills");
  const results = rig.asked.flatMap((asked) => asked.results);
  expect(results).toEqual([
    expect.stringContaining(dsn),
    expect.stringContaining(dsn),
    expect.stringContaining("would overwrite"),
  ]);
  expect(results.join()).not.toContain("hunter2");
  expect(readFileSync(join(rig.cwd, ".env"), "utf8")).toBe(content);
});
