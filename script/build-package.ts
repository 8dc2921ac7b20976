// Builds what the npm package ships, for Node.
import { rmSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dir, "..");
const outdir = join(root, "dist", "node");

rmSync(outdir, { recursive: true, force: true });
await Bun.build({
  entrypoints: [join(root, "src", "bin.ts")],
  outdir,
  target: "node",
  format: "esm",
  splitting: true,
  naming: { chunk: "chunks/[name]-[hash].[ext]" },
  // Both are large, and load only when used.
  external: ["@mariozechner/*", "@sentry/bun"],
});
console.error(`Built ${outdir}`);
