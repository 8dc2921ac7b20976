import { dependencies } from "../../package.json";

const MANIFEST_READ = 'JSON.parse(readFileSync(getPackageJsonPath(), "utf-8"))';

/** Parts of Pi that we never call, and that do harm by being there. */
const LEFT_OUT: Array<[file: RegExp, standIn: string]> = [
  // It finds its WebAssembly through a path of the build machine.
  [/pi-coding-agent[\\/]dist[\\/]utils[\\/]photon\.js$/, "export const loadPhoton = async () => null;"],
  // It requires an add-on by name, which a binary would look for in the working folder's node_modules.
  [/pi-coding-agent[\\/]dist[\\/]utils[\\/]clipboard-native\.js$/, "export const clipboard = null;"],
  // It takes over the process's signals.
  [/node_modules[\\/]signal-exit[\\/]index\.js$/, "module.exports = () => () => {};"],
];

/** Makes Pi fit for a standalone binary. */
export const piPlugin: Bun.BunPlugin = {
  name: "pi",
  setup(build) {
    // On import Pi reads a package.json beside the executable, where there is none.
    build.onLoad({ filter: /pi-coding-agent[\\/]dist[\\/]config\.js$/ }, async ({ path }) => {
      const source = await Bun.file(path).text();
      if (!source.includes(MANIFEST_READ))
        throw new Error(`${path} no longer reads its manifest as expected`);
      const manifest = JSON.stringify({ version: dependencies["@mariozechner/pi-coding-agent"] });
      return { contents: source.replace(MANIFEST_READ, manifest), loader: "js" };
    });
    for (const [filter, contents] of LEFT_OUT) build.onLoad({ filter }, () => ({ contents, loader: "js" }));
  },
};
