// Builds the binary for each platform into dist/release, with checksums. Arguments narrow it to some platforms.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile } from "./compile.ts";

/** Each platform, and the npm package that holds its Bun. */
const RUNTIMES = {
  "linux-x64": "@oven/bun-linux-x64",
  "linux-arm64": "@oven/bun-linux-aarch64",
  "darwin-x64": "@oven/bun-darwin-x64",
  "darwin-arm64": "@oven/bun-darwin-aarch64",
  "windows-x64": "@oven/bun-windows-x64",
};

const outdir = join(import.meta.dir, "..", "..", "dist", "release");

/** Builds one binary, and returns its line of the checksum file. */
async function build(platform: string): Promise<string> {
  const extension = platform.startsWith("windows") ? ".exe" : "";
  const name = `sentry-${platform}${extension}`;
  const folder = mkdtempSync(join(tmpdir(), "sentry-runtime-"));
  try {
    // Fetched by npm, not by Bun, so that npm's registry and proxy settings apply.
    const tarball = await Bun.$`npm pack --silent ${RUNTIMES[platform]}@${Bun.version}`.cwd(folder).text();
    await new Bun.Archive(await Bun.file(join(folder, tarball.trim())).bytes()).extract(folder);
    await compile({
      target: `bun-${platform}` as Bun.Build.CompileTarget,
      executablePath: join(folder, "package", "bin", `bun${extension}`),
      outfile: join(outdir, name),
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  console.error(`Built ${join(outdir, name)}`);
  return `${Bun.CryptoHasher.hash("sha256", await Bun.file(join(outdir, name)).bytes(), "hex")}  ${name}\n`;
}

const platforms = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RUNTIMES);
const unknown = platforms.find((platform) => !Object.hasOwn(RUNTIMES, platform));
if (unknown) {
  console.error(`There is no platform "${unknown}". Choose among: ${Object.keys(RUNTIMES).join(", ")}.`);
  process.exit(2);
}

rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });
const checksums = [];
for (const platform of platforms) checksums.push(await build(platform));
await Bun.write(join(outdir, "SHA256SUMS"), checksums.join(""));
