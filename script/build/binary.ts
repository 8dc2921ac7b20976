import { join } from "node:path";
import { compile } from "./compile.ts";

const outfile = join(import.meta.dir, "..", "..", "dist", "sentry");
await compile({ outfile });
console.error(`Built ${outfile}`);
