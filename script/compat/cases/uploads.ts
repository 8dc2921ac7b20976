import { artifacts } from "../../../test/sandbox/artifacts.ts";
import { debugFiles } from "../../../test/sandbox/debug-files.ts";
import { SAMPLES, SAMPLES_ZIP } from "../../../test/support/debug-files.ts";
import { writeFiles } from "../../../test/support/scratch.ts";
import type { Case, Stage } from "../case.ts";

const MAP = JSON.stringify({
  version: 3,
  sources: ["a.ts"],
  sourcesContent: ["a"],
  names: [],
  mappings: "AAAA",
});

function prepare({ folder, env }: Stage): void {
  Object.assign(env, { SENTRY_ORG: "acme", SENTRY_PROJECT: "web" });
  writeFiles(folder, {
    ...Object.fromEntries(Object.entries(SAMPLES).map(([name, bytes]) => [`build/${name}`, bytes])),
    "symbols.zip": SAMPLES_ZIP,
    "mapping.txt": "com.example.Cart -> a:\n    1:2:int total():10:11 -> a\n",
    "dist/js/app.js": "a()\n//# sourceMappingURL=app.js.map\n",
    "dist/js/app.js.map": MAP,
    "dist/lone.js": "b()\n",
  });
}

/** Without names: of two files with the same bytes, either may give its name. */
const state = ({ sandbox }: Stage) =>
  debugFiles(sandbox.world)
    .stored.map(({ project, type, debugId, sha1 }) => `${project} ${type} ${debugId} ${sha1}`)
    .sort();

const bundles = ({ sandbox }: Stage) =>
  artifacts(sandbox.world).bundles.map(({ projects, release, dist, files }) => ({
    projects,
    release,
    dist,
    files: files.map(({ url, type }) => `${type} ${url}`).sort(),
  }));

export default [
  { command: "debug-files check", args: "build/universal.dylib", prepare },
  {
    command: "debug-files upload",
    args: "build",
    prepare,
    state,
    known: {
      "state[]":
        "A WebAssembly id starts with its length, as in Rust's sentry-cli. Sentry reads the id itself.",
    },
  },
  { command: "debug-files upload", args: "symbols.zip --type dsym --type pdb --wait", prepare, state },
  { command: "debug-files upload", args: "build --no-debug", prepare, state },
  { command: "debug-files upload", args: "build --no-upload", prepare, state },
  { command: "debug-files upload", args: "dist", prepare, state },
  { command: "debug-files upload", args: "nowhere", prepare, state, exit: 21 },
  { command: "proguard uuid", args: "mapping.txt", prepare },
  { command: "proguard upload", args: "mapping.txt", prepare, state },
  {
    command: "proguard upload",
    args: "mapping.txt --uuid 5db7294d-87fc-5726-a5c0-4a90679657a5",
    prepare,
    state,
  },
  { command: "sourcemap resolve", args: "dist", prepare },
  { command: "sourcemap inject", args: "dist", prepare },
  { command: "sourcemaps upload", args: "dist --release 2.4.0 --dist 7", prepare, state: bundles },
] satisfies Case[];
