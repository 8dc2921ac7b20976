import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { app } from "../../src/app.ts";
import { defineOutlines } from "../../src/lib/command/outline.ts";
import { piPlugin } from "./pi-plugin.ts";
import { recordOrder } from "./start-up-order.ts";

async function bundle(options: Bun.CompileBuildOptions): Promise<void> {
  await Bun.build({
    entrypoints: [join(import.meta.dir, "..", "..", "src", "bin.ts")],
    // Splitting is what makes a command that is not named cost nothing at start-up.
    splitting: true,
    // Each chunk takes time to load, however small it is.
    minChunkSize: 16_384,
    bytecode: true,
    format: "esm",
    minify: true,
    define: await defineOutlines(app),
    plugins: [piPlugin],
    compile: {
      // Otherwise a cloned repository's .env or bunfig.toml could redirect the token or run code.
      autoloadDotenv: false,
      autoloadBunfig: false,
      // Most code runs once, and compiling it to machine code takes longer than that. Long loops still get there.
      jitPolicy: 8,
      // Leaves out the parts of Bun that nothing calls: a third of the file.
      trim: true,
      ...options,
    },
  });
}

/** Compiles the standalone binary. `options` names the file and, for a cross build, the target. */
export async function compile(options: Bun.CompileBuildOptions): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "sentry-build-"));
  try {
    const draft = join(folder, "draft.exe");
    await bundle({ outfile: draft, trim: false });
    await bundle({ ...options, bytecodeOrder: await recordOrder(draft, folder) });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
