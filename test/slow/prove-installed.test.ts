// Suites that reach the code through an installation, or need a database. They have to meet the fix, not the user's files.
import { describe, expect, test } from "bun:test";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { CAN_CONFINE, type Machine } from "../support/confinement.ts";
import { createProofRig, judges, LACKS_TOOLS, lacks, TOOLS } from "../support/proof-rig.ts";
import { afterwards, scratchFolder } from "../support/scratch.ts";
import { BUGGY_CART, CART_TEST, FIXED_CART } from "../support/shop.ts";

function must(command: string[], options = {}): string {
  const { success, stdout, stderr } = Bun.spawnSync(command, options);
  if (!success) throw new Error(`${command.join(" ")}: ${stdout}${stderr}`);
  return stdout.toString();
}

const manifest = (name: string, more: object) =>
  JSON.stringify({ name, version: "1.0.0", type: "module", ...more });
const monorepo = (version: string) => ({
  ".gitignore": "node_modules\n*lock*\n",
  "pnpm-workspace.yaml": "packages: [cart, shop]\n",
  "package.json": manifest("root", { workspaces: ["cart", "shop"], scripts: { test: "exit 1" } }),
  "cart/package.json": manifest("cart", { main: "cart.js" }),
  "cart/cart.js": BUGGY_CART,
  "shop/package.json": manifest("shop", { dependencies: { cart: version } }),
});
const SHOP_TEST = { "shop/test/cart.test.js": CART_TEST.replace("../src/cart.js", "cart") };

const PYTHON = "/usr/bin/python3";
const PY_PROJECT = {
  ".gitignore": ".venv\n*.egg-info\n__pycache__\n",
  "pyproject.toml": '[project]\nname = "shop"\nversion = "1"\n[tool.pytest.ini_options]\n',
  "src/shop/__init__.py": "def share(price, people):\n    return price // people\n",
};
const PY_FIX = {
  "src/shop/__init__.py": "def share(price, people):\n    return price // (people or 1)\n",
  "tests/test_share.py": "import shop\n\n\ndef test_nobody():\n    assert shop.share(40, 0) == 40\n",
};

function installEditable(cwd: string, { env }, environment: string): void {
  must([PYTHON, "-m", "venv", "--system-site-packages", "--without-pip", environment], { env });
  const pip = ["-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-deps", "--editable", "."];
  must([join(environment, "bin/python"), ...pip], { cwd, env });
  // This leaves bytecode of the unfixed source.
  must([join(environment, "bin/python"), "-c", "import shop"], { env });
}

for (const machine of ["overlay", "copy", "no sandbox"] as Machine[]) {
  const skip = machine !== "no sandbox" && !CAN_CONFINE;
  const installed = (install: (cwd: string, rig) => unknown) => ({
    machine,
    prepare(cwd: string, rig) {
      if (machine === "no sandbox") rig.env.SENTRY_UNCONFINED = "1";
      install(cwd, rig);
    },
  });

  for (const [manager, version, install, isMissing] of [
    ["npm", "*", ["npm", "install", "--offline", "--no-audit"], false],
    ["pnpm", "workspace:*", [join(TOOLS, "node_modules/.bin/pnpm"), "install", "--offline"], LACKS_TOOLS],
  ] as const)
    judges(
      `a workspace of ${manager}'s, with ${machine}`,
      {
        ...installed((cwd, { env }) => must([...install], { cwd, env })),
        files: monorepo(version),
        command: "cd shop && node --test",
        skip: skip || isMissing,
      },
      [["a fix in another package", "same error", { "cart/cart.js": FIXED_CART, ...SHOP_TEST }]],
    );

  const python = {
    files: PY_PROJECT,
    error: { type: "ZeroDivisionError", value: "integer division or modulo by zero" },
    skip: skip || lacks(PYTHON, "-B", "-c", "import setuptools, pytest, pip, wheel"),
  };
  judges(
    `an editable install in the project, with ${machine}`,
    { ...python, ...installed((cwd, rig) => installEditable(cwd, rig, join(cwd, ".venv"))) },
    [["a fix", "same error", PY_FIX]],
  );
  const activate = (cwd: string, rig) => {
    const environment = join(rig.home, "environments/shop");
    installEditable(cwd, rig, environment);
    Object.assign(rig.env, { VIRTUAL_ENV: environment, PATH: `${environment}/bin:${rig.env.PATH}` });
  };
  judges(
    `an editable install in the active environment, with ${machine}`,
    { ...python, ...installed(activate) },
    [["a fix", "same error", PY_FIX]],
  );
}

const POSTGRES = Bun.which("pg_config") && must(["pg_config", "--bindir"]).trim();

describe.skipIf(!CAN_CONFINE || !Bun.which(`${POSTGRES}/initdb`))("PostgreSQL", () => {
  const query = (divisor: string) => ({
    "share.sql": `select 40 / ${divisor} from (select 0 as people) as party;\n`,
  });
  const project = (command: string) => ({
    files: query("people"),
    error: { type: "ERROR", value: "division by zero" },
    command,
  });
  const fixOn = (port: number) => ({
    ...query("greatest(people, 1)"),
    "test/share.sh": `test "$(psql -h 127.0.0.1 -p ${port} -U postgres -Atf share.sql)" = 40\n`,
  });

  /** It refuses to run as root. */
  const asOwner =
    process.getuid() === 0 ? ["setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups"] : [];

  test("on the host is reached through a granted port, and not without", async () => {
    const folder = scratchFolder();
    chmodSync(folder, 0o777);
    const probe = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
    const { port } = probe;
    probe.stop(true);
    const control = (...args: string[]) =>
      must([...asOwner, `${POSTGRES}/pg_ctl`, "-D", join(folder, "data"), ...args], { cwd: folder });
    control("init", "-o", "--no-sync -U postgres");
    control("start", "-l", join(folder, "log"), "-o", `-p ${port} -k ${folder}`);
    afterwards(() => control("stop", "-m", "immediate"));

    const rig = createProofRig(
      project(`psql -h 127.0.0.1 -p ${port} -U postgres -c "select 1" && cat test/*.sh | sh`),
      fixOn(port),
    );
    expect((await rig.prove()).error.hint).toContain(`--allow port:${port}`);
    expect((await rig.prove("--allow", `port:${port}`)).json.proof).toMatchObject({
      status: "reproduced",
      same_error: true,
    });
  });
});
