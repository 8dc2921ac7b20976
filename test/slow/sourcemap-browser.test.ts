// A real Vite build with integrity attributes, a service worker and compressed copies, loaded by Chromium.
import { expect, test } from "bun:test";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { createRig, type Rig, ROOT } from "../support/rig.ts";
import { afterwards, writeFiles } from "../support/scratch.ts";

const CHROMIUM = Bun.which("chromium");
const PROJECT = {
  "index.html": `<!doctype html><script>
    addEventListener("error", () => fetch("/report", { method: "POST", body: '{"blocked":true}' }), true);
    </script><script type="module" src="/main.js"></script>`,
  "main.js": `const { word } = await import("./lazy.js");
    const { installing } = await navigator.serviceWorker.register("/sw.js");
    while (!["activated", "redundant"].includes(installing.state))
      await new Promise((resolve) => installing.addEventListener("statechange", resolve));
    const ids = Object.values(globalThis._sentryDebugIds ?? {}).sort();
    fetch("/report", { method: "POST", body: JSON.stringify({ word, worker: installing.state, ids }) });`,
  "lazy.js": 'export const word = "loaded";',
};

/** What the usual plugins add once Vite has written its files. */
function addHashesAndCopies(dist: string): void {
  const read = (name: string) => readFileSync(join(dist, name));
  const integrity = (name: string) => `sha384-${createHash("sha384").update(read(name)).digest("base64")}`;
  const page = read("index.html").toString();
  writeFiles(dist, {
    "index.html": page.replace(
      /src="(\/assets\/[^"]+)"/,
      (src, name) => `${src} integrity="${integrity(name)}"`,
    ),
  });
  const scripts = readdirSync(join(dist, "assets")).filter((name) => name.endsWith(".js"));
  const names = ["/index.html", ...scripts.map((name) => `/assets/${name}`)];
  const requests = names.map((name) => `new Request("${name}", { integrity: "${integrity(name)}" })`);
  writeFiles(dist, {
    "sw.js": `oninstall = (event) => event.waitUntil(caches.open("v1").then((cache) => cache.addAll([${requests}])));`,
  });
  for (const name of [...names, "/sw.js"]) {
    writeFileSync(join(dist, `${name}.gz`), gzipSync(read(name)));
    writeFileSync(join(dist, `${name}.br`), brotliCompressSync(read(name)));
  }
}

/** Serves the build from its copies with this extension, and gives what the page reports. */
async function load(rig: Rig, extension: string, encoding: string) {
  const report = Promise.withResolvers();
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      const path = join(rig.cwd, "dist", new URL(request.url).pathname);
      if (request.method === "POST") report.resolve(await request.json());
      if (!existsSync(path + extension)) return new Response(null, { status: 404 });
      const headers = { "content-type": Bun.file(path).type, "content-encoding": encoding };
      return new Response(readFileSync(path + extension), { headers });
    },
  });
  const quiet = ["background-networking", "component-update", "sync", "gpu", "quic"];
  const browser = Bun.spawn(
    [
      CHROMIUM,
      "--headless",
      "--no-first-run",
      "--remote-debugging-port=0",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      `--user-data-dir=${join(rig.tmp, encoding)}`,
      ...quiet.map((name) => `--disable-${name}`),
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      `${server.url}index.html`,
    ],
    { env: rig.env, stdio: ["ignore", "ignore", "ignore"] },
  );
  const stop = async () => {
    browser.kill();
    await Promise.all([browser.exited, server.stop(true)]);
  };
  afterwards(stop);
  return report.promise.finally(stop);
}

test.skipIf(!CHROMIUM)("the build still loads after an upload, and runs with its debug ids", async () => {
  const rig = createRig();
  writeFiles(rig.cwd, PROJECT);
  const vite = ["node", join(ROOT, "node_modules/vite/bin/vite.js"), "build", "--sourcemap"];
  expect(Bun.spawnSync(vite, { cwd: rig.cwd, env: rig.env })).toMatchObject({ exitCode: 0 });
  addHashesAndCopies(join(rig.cwd, "dist"));

  const { json } = await rig.run("sourcemap upload dist --project acme/web --json");
  const ids = [...new Set(json.files.map(({ debugId }) => debugId))].sort();
  expect(ids).toHaveLength(2);
  for (const [extension, encoding] of Object.entries({ "": "identity", ".gz": "gzip", ".br": "br" }))
    expect(await load(rig, extension, encoding), encoding).toEqual({
      word: "loaded",
      worker: "activated",
      ids,
    });
});
