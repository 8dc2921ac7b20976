// Holds our readers of debug files to Rust's, on real files. `--record` also renews the tests' samples.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { featuresOf } from "../../../src/commands/debug-files/lib/formats/object.ts";
import { peek } from "../../../src/commands/debug-files/lib/formats/reader.ts";
import { formatOf, readObjects, withReader } from "../../../src/commands/debug-files/lib/objects.ts";
import { cleanEnvironment } from "../../../test/support/environment.ts";
import { cleanUp, scratchFolder } from "../../../test/support/scratch.ts";
import { installOnce } from "../install.ts";
import { installRust, NO_PHONING_HOME } from "../rust-cli.ts";
import { compileSamples } from "./compile.ts";

/** They ship executables and libraries for macOS, Windows and other processors, PDBs and .NET assemblies. */
const PACKAGES = [
  ...["darwin", "win32-i686", "win32-arm64", "linux-arm"].map((each) => `@sentry/cli-${each}@3.8.2`),
  ...["darwin-arm64", "win32-x64", "linux-s390x"].map((each) => `@esbuild/${each}@0.28.2`),
  ...["gnu", "msvc"].map((each) => `@rollup/rollup-win32-x64-${each}@5.0.4`),
  ...[
    "@autorest/csharp@3.0.0-beta.20251203.1",
    "@rollup/wasm-node@4.69.3",
    "edge-js@26.1.0",
    "fsevents@2.3.3",
    "node-api-dotnet@0.9.27",
    "node-pty@1.1.0",
  ],
];
const SYSTEM = ["/usr/lib/x86_64-linux-gnu", "/usr/lib/aarch64-linux-gnu", "/usr/local/lib"];
const SAMPLES = join(import.meta.dir, "../../../test/commands/debug-files/samples");

const rust = installRust();
const env = { ...cleanEnvironment(scratchFolder()), ...NO_PHONING_HOME };

function askRust(path: string) {
  const { stdout } = Bun.spawnSync([rust, "debug-files", "check", "--json", path], { env });
  if (stdout.length === 0) return undefined;
  const { variants, features } = JSON.parse(stdout.toString());
  return { variants, features };
}

async function askOurs(path: string) {
  const found = await withReader(path, (file) => readObjects(file, path)).catch(() => []);
  const objects = found.map(({ object }) => object);
  if (objects.length === 0) return undefined;
  const variants = objects.map(({ debugId, codeId, arch }) => ({ debug_id: debugId, code_id: codeId, arch }));
  return { variants, features: [...new Set(objects.flatMap(featuresOf))].join(", ") || "none" };
}

function filesUnder(folder: string): string[] {
  try {
    const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
    return entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
  } catch {
    return [];
  }
}

const paths = [...SYSTEM, installOnce("debug-file-samples", PACKAGES, "--force")].flatMap(filesUnder);
if (Bun.which("clang") && Bun.which("lld")) {
  const folder = scratchFolder();
  const names = await compileSamples(folder, rust, env);
  paths.push(...names.map((name) => join(folder, name)));
  if (process.argv.includes("--record")) {
    const each = (value: (path: string) => unknown) =>
      Object.fromEntries(names.map((name) => [name, value(join(folder, name))]));
    writeFileSync(
      `${SAMPLES}.zip`,
      zipSync(
        each((path) => readFileSync(path)),
        { mtime: "2000-01-01" },
      ),
    );
    writeFileSync(`${SAMPLES}.json`, `${JSON.stringify(each(askRust), null, 2)}\n`);
  }
} else console.log("Without clang and lld, no samples are compiled.");

const tally: Record<string, { files: number; "same ids": number; "same in all": number }> = {};
for (const path of paths) {
  // Rust is asked about whatever starts as a debug file does, or is named like one.
  const format = (await withReader(path, async (file) => formatOf(peek(file, 32))))?.name;
  if (!format && !/\.(so[.\d]*|dylib|node|dll|exe|pdb|wasm)$/.test(path)) continue;
  const [theirs, ours] = [askRust(path), await askOurs(path)];
  if (!theirs && !ours) continue;
  const idsOf = (answer: typeof ours) => answer?.variants.map(({ debug_id }) => debug_id).join();
  tally[format] ??= { files: 0, "same ids": 0, "same in all": 0 };
  tally[format].files += 1;
  if (idsOf(theirs) === idsOf(ours)) tally[format]["same ids"] += 1;
  else process.exitCode = 1;
  if (Bun.deepEquals(theirs, ours)) tally[format]["same in all"] += 1;
  else console.log(`${path}\n  Rust ${JSON.stringify(theirs)}\n  ours ${JSON.stringify(ours)}`);
}
console.table(tally);
await cleanUp();
