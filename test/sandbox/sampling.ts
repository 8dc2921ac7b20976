// When sentry.io answers a search of spans, logs or metrics from one row in eight.
import { type Call, timeRange } from "./route.ts";
import { slice } from "./world.ts";

const FULL_RETENTION = 31 * 86_400_000;
const SAMPLED = ["spans", "logs", "ourlogs", "tracemetrics"];
const ONE_IN = 8;

/** `busy`: there is so much data that a short window is sampled too, unless the request insists. */
export const volume = slice(() => ({ busy: false }));

/** How many rows each row of the answer stands for. A window that starts too early is sampled whole, young rows too. */
export function weightOf(
  call: Call,
  dataset = call.query.get("dataset"),
  { start } = timeRange(call),
): number {
  const { world, query } = call;
  if (world.legacy || !SAMPLED.includes(dataset)) return 1;
  const isHurried =
    volume(world).busy && query.has("dataset") && query.get("sampling") !== "HIGHEST_ACCURACY";
  return isHurried || start < Date.now() - FULL_RETENTION ? ONE_IN : 1;
}

export const isInSample = ({ id }) => Number.parseInt(id.at(-1), 16) % ONE_IN === 0;

export const sample = (rows, weight: number) => (weight > 1 ? rows.filter(isInSample) : rows);

/** What an answer's `meta` says of it. */
export const scanned = (call: Call) =>
  call.world.legacy ? {} : { dataScanned: weightOf(call) > 1 ? "partial" : "full" };
