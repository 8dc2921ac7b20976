// What became of the errors that Sentry did not store. Those that it did store are counted from the telemetry.
import { slice } from "./world.ts";

type Dropped = {
  org: string;
  project: string;
  category: string;
  outcome: string;
  reason: string;
  at: number;
  count: number;
};

export const dropped = slice((): Dropped[] => []);
