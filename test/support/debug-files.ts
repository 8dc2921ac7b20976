// Small debug files of every format. `npm run compat:debug-ids -- --record` compiles them and asks Rust about each.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";

const BASE = join(import.meta.dir, "..", "commands", "debug-files", "samples");

export const SAMPLES_ZIP = readFileSync(`${BASE}.zip`);
export const SAMPLES = Object.fromEntries(
  Object.entries(unzipSync(SAMPLES_ZIP)).map(([name, bytes]) => [name, Buffer.from(bytes)]),
);

type Answer = {
  variants: Array<{ debug_id: string; code_id: string | null; arch: string }>;
  features: string;
};
export const RUST_SAYS: Record<string, Answer> = JSON.parse(readFileSync(`${BASE}.json`, "utf8"));
