import { dependencies } from "../package.json";

const MANIFEST_READ = 'JSON.parse(readFileSync(getPackageJsonPath(), "utf-8"))';

/** On import Pi reads a package.json beside the executable, which a standalone binary does not have. */
export const piPlugin: Bun.BunPlugin = {
  name: "pi-manifest",
  setup(build) {
    build.onLoad({ filter: /pi-coding-agent[\\/]dist[\\/]config\.js$/ }, async ({ path }) => {
      const source = await Bun.file(path).text();
      if (!source.includes(MANIFEST_READ))
        throw new Error(`${path} no longer reads its manifest as expected`);
      const manifest = JSON.stringify({ version: dependencies["@mariozechner/pi-coding-agent"] });
      return { contents: source.replace(MANIFEST_READ, manifest), loader: "js" };
    });
  },
};
