// Every script and map of a build is either taken, or named with the reason why not.
import { expect, test } from "bun:test";
import { lstatSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { artifacts } from "../sandbox/artifacts.ts";
import { createRig } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";
import { filesUnder, MAP } from "../support/source-maps.ts";

const UPLOAD = "sourcemap upload dist --project acme/web";
const pair = (script: string, map = MAP) => ({ [script]: `run("${script}")\n`, [`${script}.map`]: map });

function rigWith(files: Record<string, string | Uint8Array>, links: Record<string, string> = {}) {
  const rig = createRig();
  writeFiles(rig.cwd, files);
  for (const [link, target] of Object.entries(links)) symlinkSync(target, join(rig.cwd, link));
  return { rig, urls: () => artifacts(rig.world).bundles[0].files.map(({ url }) => url) };
}

test("files and folders behind links are taken under the link's name, and the links stay", async () => {
  const { rig, urls } = rigWith(
    { ...pair("dist/app.js"), ...pair("store/x.js"), ...pair("store/sub/y.js") },
    {
      "dist/x.js": "../store/x.js",
      "dist/x.js.map": "../store/x.js.map",
      "dist/sub": "../store/sub",
      "dist/latest.js": "app.js",
    },
  );
  const { json } = await rig.run(`${UPLOAD} --json`);
  const scripts = ["app.js", "sub/y.js", "x.js"].flatMap((name) => [`~/${name}`, `~/${name}.map`]);
  expect(urls().sort()).toEqual([...scripts, "~/latest.js"].sort());
  expect(json).toMatchObject({ unmapped: [], leftOut: [] });
  for (const name of ["dist/app.js", "store/x.js", "store/sub/y.js"])
    expect(filesUnder(rig.cwd)[name].match(/_sentryDebugIds\[s\]/g)).toHaveLength(1);
  expect(lstatSync(join(rig.cwd, "dist/x.js")).isSymbolicLink()).toBe(true);
});

test("what is not searched or not paired is named, and nothing above the folder is reached", async () => {
  const { rig, urls } = rigWith(
    {
      ...pair("dist/app.js"),
      ...pair("dist/index.bundle"),
      ...pair("dist/node_modules/dep.js"),
      ...pair("dist/vendor/ignored.js"),
      ...pair("dist/style.css"),
      ...pair("src/own.js"),
      "dist/orphan.js.map": MAP,
    },
    { "dist/up": "..", "dist/gone.js": "nowhere.js" },
  );
  const { stdout } = await rig.run(`${UPLOAD} --ignore vendor/*.js`);
  expect(urls()).toEqual(["~/app.js", "~/app.js.map"]);
  expect(stdout.split("\n\n")[0].split(/\n */)).toEqual([
    "Left out",
    "gone.js: it is a link to nothing",
    "index.bundle.map: --ext does not take index.bundle",
    "node_modules: it holds packages",
    "orphan.js.map: no script has this map",
    "up: it is a link to a folder that holds it",
  ]);
});

test.each([
  ["empty", "", "is not valid JSON"],
  ["cut off", MAP.slice(0, 30), "is not valid JSON"],
  ["no map", "{}", "is not a source map"],
])("a map that is %s is named and left out, and the rest go on", async (_, text, cause) => {
  const broken = pair("dist/b.js", text);
  const { rig, urls } = rigWith({ ...pair("dist/a.js"), ...broken, ...pair("dist/c.js") });
  const { code, json } = await rig.run(`${UPLOAD} --json`);
  expect({ code, ...json }).toMatchObject({
    code: 0,
    unmapped: [{ reason: expect.stringContaining(`b.js.map ${cause}`) }],
    leftOut: [],
  });
  expect(urls()).toEqual(["~/a.js", "~/a.js.map", "~/c.js", "~/c.js.map"]);
  expect(filesUnder(rig.cwd)).toMatchObject(broken);
});

test("a script without a map that is changed or sent is not called left out", async () => {
  const { rig, urls } = rigWith({ "dist/lone.js": "a()\n" });
  const injected = await rig.run("sourcemap inject dist --all-files");
  expect(injected.stdout).toMatch(/^lone\.js +[\da-f-]{36} +added$/m);
  expect(injected.stdout).toContain("Added a debug id to 1 script.");
  const uploaded = await rig.run(`${UPLOAD} --all-files --no-inject`);
  expect(urls()).toEqual(["~/lone.js"]);
  for (const { stdout } of [injected, uploaded]) {
    expect(stdout).toContain("Without a map\n  lone.js");
    expect(stdout).not.toContain("Left out");
  }
});

test("a script that was gzipped under its own name is named, and not written into", async () => {
  const packed = gzipSync("a()");
  // As `gzip` writes it: with a file name and a time, so that no zero byte comes early.
  const named = Buffer.concat([
    Buffer.from("1f8b0808010203040003", "hex"),
    Buffer.from("a\0"),
    packed.subarray(10),
  ]);
  const { rig } = rigWith({ ...pair("dist/a.js"), "dist/a.js": named });
  const before = filesUnder(rig.cwd);
  expect((await rig.run("sourcemap inject dist --all-files")).stdout).toContain("a.js: it is gzipped");
  expect(filesUnder(rig.cwd)).toEqual(before);
});

test("what a killed inject left in the build is removed by the next", async () => {
  const files = Array.from({ length: 400 }, (_, index) => Object.entries(pair(`dist/${index}.js`))).flat();
  const { rig } = rigWith(Object.fromEntries(files));
  const count = () => readdirSync(join(rig.cwd, "dist")).length;
  const child = rig.spawn("sourcemap inject dist");
  while (count() === files.length && child.exitCode === null) await Bun.sleep(1);
  child.kill("SIGKILL");
  await child.exited;
  expect(count()).toBeGreaterThan(files.length);
  await rig.run("sourcemap inject dist");
  expect(count()).toBe(files.length);
});
