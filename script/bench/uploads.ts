// Times uploads beside the Rust `sentry-cli`. `--scale 0.1` is quick.
import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { artifacts } from "../../test/sandbox/artifacts.ts";
import { createWorld, TOKEN } from "../../test/sandbox/world.ts";
import { cleanEnvironment } from "../../test/support/environment.ts";
import { cleanUp, scratchFolder } from "../../test/support/scratch.ts";
import { installRust, NO_PHONING_HOME } from "../compat/rust-cli.ts";

const { values } = parseArgs({
  options: {
    scale: { type: "string", default: "1" },
    runs: { type: "string", default: "3" },
    only: { type: "string", default: "" },
  },
});
const PAIRS = 1000 * Number(values.scale);
const DEBUG_FILE = 1e9 * Number(values.scale);
const ROOT = join(import.meta.dir, "..", "..");
const [rust, ours, folder] = [installRust(), join(ROOT, "dist", "sentry"), scratchFolder()];
await import("../build/binary.ts");

/** Bytes of chunks in this run. The sandbox would unpack and keep them, which costs more than sending them does. */
let received = 0;
const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  async fetch(request) {
    if (request.method === "GET")
      return Response.json({ ...artifacts(createWorld()).options, url: request.url });
    if (request.url.endsWith("/chunk-upload/")) {
      for await (const bytes of request.body) received += bytes.length;
      return new Response();
    }
    const body = await request.json();
    const answer = ({ chunks }) => ({
      state: received ? "created" : "not_found",
      missingChunks: received ? [] : chunks,
    });
    const byChecksum = () =>
      Object.fromEntries(Object.entries(body).map(([key, file]) => [key, answer(file)]));
    return Response.json(body.checksum ? answer(body) : byChecksum());
  },
});
const env = {
  ...cleanEnvironment(folder),
  ...NO_PHONING_HOME,
  ...{ SENTRY_URL: server.url.origin, SENTRY_AUTH_TOKEN: TOKEN, SENTRY_ORG: "acme", SENTRY_PROJECT: "web" },
};

async function measure(command: string[]) {
  received = 0;
  const report = join(folder, "time.txt");
  const timed = ["/usr/bin/time", "-o", report, "-f", "%e %U %S %M", ...command];
  const child = Bun.spawn(timed, { cwd: folder, env, stdio: ["ignore", "ignore", "pipe"] });
  const stderr = await child.stderr.text();
  if ((await child.exited) !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr}`);
  if (command.includes("upload") && received === 0) throw new Error(`${command.join(" ")} sent nothing.`);
  const [wall, user, system, kibibytes] = readFileSync(report, "utf8").split(" ").map(Number);
  return {
    seconds: wall,
    "CPU seconds": user + system,
    "peak MB": kibibytes * 0.001024,
    "sent MB": received / 1e6,
  };
}

/** The programs take turns, so that a busy moment costs them alike. Times are medians; memory is the highest. */
async function compare(
  title: string,
  commands: Record<string, string[]>,
  prepare: () => Promise<void> | void,
) {
  if (!title.includes(values.only)) return;
  const runs = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
  for (let round = 0; round < Number(values.runs); round += 1) {
    for (const [name, command] of Object.entries(commands)) {
      await prepare();
      runs[name].push(await measure(command));
    }
  }
  const summarize = (all, key: string) => {
    const sorted = all.map((run) => run[key]).sort((a, b) => a - b);
    return [key, Number(sorted.at(key === "peak MB" ? -1 : sorted.length >> 1).toFixed(2))];
  };
  const rows = Object.entries(runs).map(([name, all]) => [
    name,
    Object.fromEntries(Object.keys(all[0]).map((key) => summarize(all, key))),
  ]);
  console.log(title);
  console.table(Object.fromEntries(rows));
}

/** A real minified library and its map, padded to 200 kB with more of its source. Each copy is a little different. */
async function buildWriter() {
  const entrypoints = [Bun.resolveSync("diff", ROOT)];
  const { outputs } = await Bun.build({ entrypoints, minify: true, sourcemap: "external" });
  const code = (await outputs[0].text()).replace(/\/\/# debugId=.*/, "");
  const { debugId: _, ...map } = await outputs[1].json();
  const spare = 200_000 - code.length - JSON.stringify(map).length;
  map.sourcesContent[0] += map.sourcesContent.join("").slice(0, Math.max(spare, 0));
  const text = JSON.stringify(map);
  const write = () => {
    rmSync(join(folder, "dist"), { recursive: true, force: true });
    mkdirSync(join(folder, "dist"));
    for (let index = 0; index < PAIRS; index += 1) {
      const path = join(folder, "dist", `${index}.js`);
      writeFileSync(path, `${code}void ${index};\n//# sourceMappingURL=${index}.js.map\n`);
      writeFileSync(`${path}.map`, text);
    }
  };
  return {
    write,
    size: `${PAIRS * 2} files, ${Math.round((PAIRS * Buffer.byteLength(code + text)) / 1e6)} MB`,
  };
}

/** Our own binary, over and over: real code, and no two chunks alike. */
function writeDebugFile(): void {
  const [path, binary] = [join(folder, "large.debug"), readFileSync(ours)];
  for (let size = Bun.file(path).size; size < DEBUG_FILE; size += binary.length)
    appendFileSync(path, binary.subarray(0, size === 0 ? undefined : DEBUG_FILE - size));
}

try {
  const { write, size } = await buildWriter();
  await compare(`sourcemap inject: ${size}`, { ours: [ours, "sourcemap", "inject", "dist"] }, write);
  const maps = ["upload", "dist", "--release", "1"];
  await compare(
    `sourcemap upload: ${size}`,
    { Rust: [rust, "sourcemaps", ...maps], ours: [ours, "sourcemap", ...maps] },
    write,
  );
  const upload = ["debug-files", "upload", "large.debug"];
  await compare(
    `debug-files upload: ${DEBUG_FILE / 1e6} MB`,
    { Rust: [rust, ...upload], ours: [ours, ...upload] },
    writeDebugFile,
  );
} finally {
  await server.stop(true);
  await cleanUp();
}
