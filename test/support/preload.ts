import { afterEach } from "bun:test";
import fc from "fast-check";
import { cleanUp } from "./scratch.ts";

fc.configureGlobal({ seed: 20261220, numRuns: 200 });
afterEach(cleanUp, 60_000);
