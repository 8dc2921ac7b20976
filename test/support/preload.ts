import { afterEach, setDefaultTimeout } from "bun:test";
import fc from "fast-check";
import { cleanUp } from "./scratch.ts";

// A guard against hangs, not a measure of speed.
setDefaultTimeout(60_000);
fc.configureGlobal({ seed: 20261220, numRuns: 200 });
afterEach(cleanUp, 60_000);
