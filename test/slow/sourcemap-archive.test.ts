import { expect, test } from "bun:test";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { artifacts, sha1 } from "../sandbox/artifacts.ts";
import { TOKEN } from "../sandbox/world.ts";
import { SENTRY_ON_NODE } from "../support/node-build.ts";
import { execute, RUNTIMES } from "../support/process.ts";
import { createRig, type Rig, ROOT, SENTRY } from "../support/rig.ts";
import { cleanUp, writeFiles } from "../support/scratch.ts";

const UPLOAD = "sourcemap upload dist --project acme/web";

/** Lines that compress about as slowly as code does. */
const noise = (count: number) => Array.from({ length: count }, (_, index) => sha1(Buffer.from(`${index}`)));

const pair = (name: string, source: string) => ({
  [`dist/${name}.js`]: `${name}()\n`,
  [`dist/${name}.js.map`]: JSON.stringify({ sources: ["a.ts"], sourcesContent: [source], mappings: "AAAA" }),
});

function writeUnevenBuild(rig: Rig): void {
  const small = Array.from({ length: 10 }, (_, index) => pair(`route${index}`, "small"));
  writeFiles(rig.cwd, Object.assign(pair("index", noise(100_000).join("\n")), ...small));
}

/** Each file under `dist` by its URL, as a digest that keeps a failure's report short. */
function onDisk(rig: Rig, folder = "") {
  const path = join(rig.cwd, "dist", folder);
  return Object.fromEntries(
    readdirSync(path).map((name) => [`~/${folder}${name}`, sha1(readFileSync(join(path, name)))]),
  );
}

const uploaded = ({ files }) =>
  Object.fromEntries(files.map(({ url, text }) => [url, sha1(Buffer.from(text))]));

test.each([
  ["the binary", SENTRY],
  ["Node", SENTRY_ON_NODE],
])("from %s, a large map before small files arrives whole, and no file is left", async (_, sentry) => {
  const rig = createRig();
  writeUnevenBuild(rig);
  expect((await execute([...sentry, ...UPLOAD.split(" ")], rig)).code).toBe(0);
  expect(artifacts(rig.world).bundles.map(uploaded)).toEqual([onDisk(rig)]);
  expect(readdirSync(rig.tmp)).toEqual([]);
});

test.skipIf(!Bun.which("unzip"))("Info-ZIP finds no fault in a bundle", async () => {
  const rig = createRig();
  writeUnevenBuild(rig);
  await rig.run(UPLOAD);
  writeFileSync(join(rig.cwd, "bundle.zip"), Buffer.concat([...artifacts(rig.world).chunks.values()]));
  const { code, stdout } = await execute([Bun.which("unzip"), "-t", "bundle.zip"], rig);
  expect(code).toBe(0);
  expect(stdout.match(/ OK$/gm)).toHaveLength(23);
});

test("a Vite build with lazy routes arrives whole 20 times of 20", async () => {
  const rig = createRig();
  const routes = Array.from({ length: 12 }, (_, index) => `route${index}`);
  const page = (name) => [`src/${name}.js`, `export default (node) => node.append("${name}");\n`];
  writeFiles(rig.cwd, {
    "index.html": '<script type="module" src="/src/main.js"></script>',
    ...Object.fromEntries(routes.map(page)),
    "src/catalog.js": `export default ${JSON.stringify(noise(20_000))};\n`,
    "src/main.js": `
      import catalog from "./catalog.js";
      import * as z from ${JSON.stringify(join(ROOT, "node_modules/zod/index.js"))};
      const routes = { ${routes.map((name) => `${name}: () => import("./${name}.js")`)} };
      globalThis.shop = { z, catalog };
      routes[z.string().parse(location.hash.slice(1))]().then((page) => page.default(document.body));`,
  });
  const vite = join(ROOT, "node_modules/vite/bin/vite.js");
  expect(await execute([...RUNTIMES.node, vite, "build", "--sourcemap"], rig)).toMatchObject({ code: 0 });

  // Another release is another archive, which the server cannot have already.
  for (let release = 1; release <= 20; release += 1)
    expect((await rig.run(`${UPLOAD} --release ${release}`)).code).toBe(0);
  const files = onDisk(rig, "assets/");
  expect(Object.keys(files)).toHaveLength(26);
  expect(artifacts(rig.world).bundles.map(uploaded)).toEqual(new Array(20).fill(files));
});

test.each([
  ["is cut off", (bundle: Buffer) => bundle.subarray(0, -30)],
  ["bad CRC", (bundle: Buffer) => bundle.fill(0, ...[16, 20].map((at) => bundle.indexOf("PK\x01\x02") + at))],
])("any test fails if it uploads an archive of which unzipping says: %s", async (reason, damage) => {
  const rig = createRig();
  writeFiles(rig.cwd, pair("index", "small"));
  await rig.run(UPLOAD);
  const { chunks } = artifacts(rig.world);
  const bundle = damage([...chunks.values()][0]);
  const checksum = sha1(bundle);
  chunks.set(`4401/${checksum}`, bundle);
  await fetch(`${rig.sandbox.url}/api/0/organizations/acme/artifactbundle/assemble/`, {
    method: "POST",
    headers: { authorization: `Bearer ${TOKEN}`, "content-type": "application/json" },
    body: JSON.stringify({ checksum, chunks: [checksum], projects: ["web"] }),
  });
  await expect(cleanUp()).rejects.toThrow(new RegExp(`does not open: .*${reason}`));
});

test("more files than a bundle holds are refused before any is read", async () => {
  const rig = createRig();
  for (let index = 0; index < 32_767; index += 1)
    for (const end of ["js", "js.map"]) writeFileSync(join(rig.cwd, `${index}.${end}`), "");
  const { error } = await rig.run("sourcemap upload . --project acme/web --json");
  expect(error.message).toContain("at most 65533 files");
});
