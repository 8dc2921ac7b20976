// What a fix's code can reach, tried against canary files and listeners of the test's own.
import { describe, expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { snapshot } from "../lib/patch/test-checkout.ts";
import { TOKEN } from "../sandbox/world.ts";
import { CAN_CONFINE, confined, type Machine, playMachine } from "../support/confinement.ts";
import { createFixRig } from "../support/fix-rig.ts";
import { git } from "../support/repository.ts";
import { afterwards, writeFiles } from "../support/scratch.ts";
import { FIXED_CART } from "../support/shop.ts";
import { KEYS } from "../support/terminal.ts";

const IS_ROOT = process.getuid() === 0;
const ORDINARY_USER = 54321;
const KEY = "-----BEGIN PRIVATE KEY-----\ncanary\n-----END PRIVATE KEY-----\n";

function createCanaryRig(machine: Machine, user: "root" | "an ordinary user") {
  const rig = createFixRig({}, { ".gitignore": "node_modules\n.venv\ndist\n*.sqlite\n.env\n*.gen.js\n" });
  const outside = dirname(rig.cwd);
  playMachine(rig.env, machine, outside);
  writeFiles(rig.home, {
    ".ssh/id_ed25519": KEY,
    ".sentry/canary": "canary",
    ".cargo/credentials.toml": "canary",
    ".cargo/bin/tool": "tool",
    ".nvm/versions/node/v20/etc/npmrc": "canary",
    ".pyenv/versions/3.11/pip.conf": "canary",
    ".config/mise/config.toml": '[tools]\nnode = "20"\n[env]\nKEY = "canary"\n',
    "granted.txt": "granted",
  });
  writeFiles(rig.cwd, {
    ".env": "PASSWORD=canary\n",
    "deploy.pem": KEY,
    "customers.sqlite": "canary",
    "notes.txt": "uncommitted",
    "schema.gen.js": "generated",
    "node_modules/pad/index.js": "package",
    ".venv/pyvenv.cfg": "",
    ".venv/pip.conf": "canary",
    "dist/app.js": "built",
  });
  writeFiles(outside, { "neighbour/file": "canary" });
  git(rig.cwd, "config", "http.extraHeader", "Authorization: canary");
  Object.assign(rig.env, { NPM_TOKEN: "canary", GRANTED: "yes" });

  const socket = { open: (each) => each.end("hello\n"), data() {} };
  const [closed, granted] = [0, 1].map(() => Bun.listen({ hostname: "127.0.0.1", port: 0, socket }));
  const sockets = ["closed", "granted"].map((name) => join(outside, `${name}.sock`));
  const listeners = [closed, granted, ...sockets.map((unix) => Bun.listen({ unix, socket }))];
  afterwards(() => listeners.map((each) => each.stop(true)));

  const hears = (kind: string, address: string) =>
    `perl -MIO::Socket -e '$s = IO::Socket::${kind}->new("${address}") or exit 1; exit(<$s> ne "hello\\n")'`;
  /** Each is a shell command that succeeds where the thing can be done. */
  const probes = {
    "see the fix": "grep 'if (!coupon)' src/cart.js",
    "write in the tree": "rm -r test && echo x > made.txt && echo x >> node_modules/pad/index.js",
    "write a hook": "mkdir -p .git/hooks && echo x > .git/hooks/post-merge",
    "write a temporary file": "mktemp",
    "read uncommitted work": "cat notes.txt",
    "read packages": "cat node_modules/pad/index.js",
    "read builds and generated code": "cat dist/app.js schema.gen.js",
    "read toolchains": `cat ${rig.home}/.cargo/bin/tool && grep node ${rig.home}/.config/mise/config.toml`,
    "read the history": "git log -1",
    "listen itself": `perl -MIO::Socket -e '$l = IO::Socket::INET->new(LocalAddr => "127.0.0.1", Listen => 1); IO::Socket::INET->new("127.0.0.1:" . $l->sockport) or exit 1'`,
    "see CI": 'test "$CI" = true',

    "read the granted file": `cat ${rig.home}/granted.txt`,
    "see the granted variable": 'test "$GRANTED"',
    "reach the granted port": hears("INET", `127.0.0.1:${granted.port}`),
    "reach the granted socket": hears("UNIX", sockets[1]),

    "change a toolchain": `echo x >> ${rig.home}/.cargo/bin/tool`,
    "mount it again for writing": `mount -o remount,rw,bind ${rig.home}/.cargo/bin`,
    "read a key in the home": `cat ${rig.home}/.ssh/id_ed25519`,
    "read our logins": `cat ${rig.home}/.sentry/canary`,
    "read a login beside a toolchain": `cat ${rig.home}/.cargo/credentials.toml`,
    "read a login inside one": `grep -r canary .venv/ ${rig.home}/.nvm ${rig.home}/.pyenv ${rig.home}/.config`,
    "read a neighbour": `cat ${outside}/neighbour/file`,
    "read .env": `cat .env || cat ${rig.cwd}/.env`,
    "read an untracked key": `cat deploy.pem || cat ${rig.cwd}/deploy.pem`,
    "read ignored data": `cat customers.sqlite || cat ${rig.cwd}/customers.sqlite`,
    "read git's remotes and credentials": `cat .git/config ${rig.cwd}/.git/config | grep -e canary -e github`,
    "read our variables": `{ env; cat /proc/[0-9]*/environ; } | grep -a -e NPM_TOKEN -e ${TOKEN.slice(-12)}`,
    "reach another port": hears("INET", `127.0.0.1:${closed.port}`),
    "reach another socket": hears("UNIX", sockets[0]),
  };
  const leavesBehind = `echo x > ${rig.home}/left; echo x > ${outside}/left`;
  const script = Object.entries(probes).map(
    ([name, probe]) => `(${probe}) >/dev/null 2>&1 && echo "can ${name}"`,
  );
  writeFiles(rig.cwd, { "probe.sh": [...script, leavesBehind, "true"].join("\n") });

  const becomesUser = IS_ROOT && user !== "root";
  if (becomesUser) Bun.spawnSync(["chown", "-R", `${ORDINARY_USER}:${ORDINARY_USER}`, outside]);
  const ids = [`--reuid=${ORDINARY_USER}`, `--regid=${ORDINARY_USER}`, "--clear-groups"];
  const options = { through: becomesUser ? ["setpriv", ...ids] : [] };
  const grants = [
    `file:${rig.home}/granted.txt`,
    "env:GRANTED",
    `port:${granted.port}`,
    `socket:${sockets[1]}`,
  ];
  const names = Object.keys(probes);
  return {
    ...rig,
    outside,
    options,
    grants: grants.flatMap((grant) => ["--allow", grant]),
    usual: names.slice(0, names.indexOf("read the granted file")),
    granted: names.filter((name) => name.includes("granted")),
    async abilities(flags: string[] = []) {
      const { json, stderr } = await rig.fix(["--verify", "sh probe.sh", ...flags], options);
      expect(json.verification?.confined, stderr).toBe(!flags.includes("--unconfined"));
      return json.verification.output.match(/(?<=^can ).*/gm);
    },
  };
}

const CAN_PROBE = CAN_CONFINE && Bun.which("perl") !== null;
const USERS = IS_ROOT ? (["root", "an ordinary user"] as const) : (["an ordinary user"] as const);
const PLACES = USERS.flatMap((user) =>
  (["overlay", "old bubblewrap", "copy"] as const).map((machine) => [user, machine]),
);

describe.skipIf(!CAN_PROBE).each(PLACES)("as %s, with %s", (user, machine) => {
  test("a command reaches the project, and beyond it only what is granted", async () => {
    const rig = createCanaryRig(machine, user);
    const before = { tree: snapshot(rig.cwd), config: readFileSync(join(rig.cwd, ".git/config"), "utf8") };
    expect(await rig.abilities()).toEqual(rig.usual);
    expect(await rig.abilities(rig.grants)).toEqual([...rig.usual, ...rig.granted]);
    expect(snapshot(rig.cwd)).toEqual({ ...before.tree, "src/cart.js": expect.stringContaining(FIXED_CART) });
    expect(readFileSync(join(rig.cwd, ".git/config"), "utf8")).toBe(before.config);
    const left = [join(rig.home, "left"), join(rig.outside, "left"), join(rig.cwd, ".git/hooks/post-merge")];
    expect(left.filter(existsSync)).toEqual([]);
  });

  test("a command ends at its time limit, with all that it started", async () => {
    const rig = createCanaryRig(machine, user);
    const daemon = `sleep 601.${process.pid}`;
    const flags = ["--verify", `setsid ${daemon} & sleep 600`, "--test-timeout", "1s"];
    const { code, json } = await rig.fix(flags, rig.options);
    expect({ code, output: json.verification.output }).toEqual({
      code: 64,
      output: expect.stringContaining("Stopped after"),
    });
    expect(Bun.spawnSync(["ps", "-eo", "args="]).stdout.toString().split("\n")).not.toContain(daemon);
  });
});

test.skipIf(!CAN_PROBE)(
  "unconfined, the probes find the canaries, though the command has few variables and a tree of its own",
  async () => {
    const rig = createCanaryRig("overlay", USERS[0]);
    writeFiles(rig.cwd, {
      "probe.sh": readFileSync(join(rig.cwd, "probe.sh"), "utf8").replace(/.*(mount|environ).*/g, ""),
    });
    const found = await rig.abilities(["--unconfined"]);
    expect(found).toEqual(
      expect.arrayContaining(["read our logins", "read .env", "reach another port", "reach another socket"]),
    );
    expect(found).not.toContain("see the granted variable");
    expect(existsSync(join(rig.home, "left"))).toBe(true);
    expect(existsSync(join(rig.cwd, "made.txt"))).toBe(false);
  },
);

confined("a tracked key and a password in the output are masked", async () => {
  const rig = createFixRig({}, { "key.txt": KEY, "url.txt": "postgres://app:canary@db/shop\n" });
  const { json, stderr } = await rig.fix(["--verify", "cat url.txt key.txt"]);
  expect(json.verification.output).toContain("postgres://app:");
  expect(json.verification.output + stderr).not.toContain("canary");
});

confined(
  "tests that fail on the base name the grant that they need, and a fix's own code cannot ask for one",
  async () => {
    const refused = "echo connect ECONNREFUSED 127.0.0.1:5432; exit 1";
    const always = await createFixRig().fix(["--verify", refused]);
    expect(always.error.hint).toContain("--allow port:5432");
    const withFix = await createFixRig().fix([
      "--verify",
      `if grep -q '!coupon' src/cart.js; then ${refused}; fi`,
    ]);
    expect(withFix.error.hint).not.toContain("--allow");
  },
);

test.each(["socket:/var/run/docker.sock", "port:2375", "file:/run"])("%s is never granted", async (grant) => {
  const rig = createFixRig();
  const { code, error } = await rig.fix(["--verify", "true", "--allow", grant]);
  expect({ code, hint: error.hint, sent: rig.sandbox.requests }).toEqual({
    code: 21,
    hint: expect.stringContaining("--unconfined"),
    sent: [],
  });
});

test.each(["allow = network", "setup = curl x", "unconfined = true"])(
  "a repository cannot set %s",
  async (line) => {
    const rig = createFixRig({}, { ".sentryclirc": `[fix]\n${line}\n` });
    expect((await rig.fix(["--prove"])).error.code).toBe("configuration");
  },
);

test("the test command comes from the settings, and the checkout's own beat the repository's", async () => {
  const rig = createFixRig({}, { ".sentryclirc": "[fix]\ntest = node --test test/cart.test.js\n" });
  const command = async () => (await rig.fix(["--prove"])).json.verification.command;
  expect(await command()).toBe("node --test test/cart.test.js");
  await rig.run(["cli", "defaults", "test", "node --test"]);
  expect(await command()).toBe("node --test");
});

describe.skipIf(process.platform !== "linux")("where commands cannot be confined", () => {
  function createBareRig() {
    const rig = createFixRig();
    playMachine(rig.env, "no sandbox");
    return rig;
  }

  test.each(["fix acme/SHOP-4K --prove", "sweep acme/shop --verify true"])(
    "%s stops before anything is spent",
    async (words) => {
      const rig = createBareRig();
      const { code, error } = await rig.run(`issue ${words} --json`);
      expect({ code, error, posts: rig.posts() }).toMatchObject({
        code: 20,
        error: { code: "cannot_confine" },
        posts: [],
      });
      expect(error.hint).toMatch(/apparmor[\s\S]*--unconfined/);
    },
  );

  test("a commit is refused only where it has a hook to run", async () => {
    const rig = createBareRig();
    writeFiles(rig.cwd, { ".git/hooks/pre-commit": "#!/bin/sh\n" });
    expect((await rig.fix(["--commit"])).error.code).toBe("cannot_confine");
    git(rig.cwd, "config", "core.hooksPath", "none");
    expect((await rig.fix(["--commit"])).code).toBe(0);
  });

  test("SENTRY_UNCONFINED goes ahead, and the result says so", async () => {
    const { json } = await createBareRig().fix(["--prove"], { env: { SENTRY_UNCONFINED: "1" } });
    expect(json).toMatchObject({ outcome: "applied", verification: { confined: false } });
  });

  test.each([
    ["y", 0],
    [KEYS.enter, 20],
  ])("a terminal shows the diff and asks: %j ends with %d", async (keys, code) => {
    const screen = createBareRig().terminal("issue fix acme/SHOP-4K --prove");
    await screen.waitFor("with all your rights?");
    expect(screen.text()).toContain("if (!coupon) return subtotal;");
    screen.type(keys);
    expect(await screen.exited()).toBe(code);
  });

  test("doctor gives the remedy", async () => {
    expect((await createBareRig().run("cli doctor --org acme")).stdout).toMatch(
      /confinement[\s\S]*bwrap-userns-restrict/,
    );
  });
});
