// Runs the pinned Bun, installing the dependencies first if need be, so that every
// npm script works on a fresh clone with only Node and npm.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const modules = join(root, "node_modules");

/** Bun's install script moves the binary out of its @oven package; with --ignore-scripts it stays there. */
function findBun() {
  const oven = join(modules, "@oven");
  const unmoved = (existsSync(oven) ? readdirSync(oven) : []).flatMap((name) =>
    ["bun", "bun.exe"].map((file) => join(oven, name, "bin", file)),
  );
  return [...unmoved, join(modules, "bun", "bin", "bun.exe")].find(
    (path) => existsSync(path) && spawnSync(path, ["--version"]).status === 0,
  );
}

function install() {
  console.error("Installing dependencies (first run only)…");
  // Some packages ask for a newer Node, and npm would warn of each. They run in Bun, or only in the parts that we bundle.
  const { status } = spawnSync("npm ci --include=dev --include=optional --no-audit --loglevel=error", {
    cwd: root,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  const bun = status === 0 && findBun();
  if (bun) return bun;
  console.error("Could not install the dependencies. Run `npm ci` to see why.");
  process.exit(1);
}

const args = process.argv.slice(2);
const isTool = args[0] === "x";
const child = spawn(
  findBun() ?? install(),
  isTool
    ? args
    : ["--no-env-file", `--config=${join(root, "bunfig.toml")}`, join(root, args[0]), ...args.slice(1)],
  {
    // `npm run dev` acts on the folder that it was typed in.
    cwd: args[0] === "src/bin.ts" ? (process.env.INIT_CWD ?? root) : root,
    env: { ...process.env, PATH: `${join(modules, ".bin")}${delimiter}${process.env.PATH}` },
    stdio: "inherit",
  },
);
// The terminal sends Ctrl+C to the child too; it decides when to end.
process.on("SIGINT", () => {});
process.on("SIGTERM", () => child.kill("SIGTERM"));
child.on("exit", (code) => process.exit(code ?? 1));
