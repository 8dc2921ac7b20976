// Logs by id. A long window is sampled, so the narrowest that can hold them is asked first.
import type { Api } from "../../../lib/api/api.ts";
import { type LogDetails, readLogDetails } from "../../../lib/api/logs.ts";
import { type Window, windowBetween } from "../../../lib/api/sampling.ts";

const IDS_PER_REQUEST = 50;
const MARGIN = 5 * 60_000;
const RETENTION = 90 * 86_400_000;

/** Most ids are a UUIDv7, which starts with its time in milliseconds. */
function timeIn(id: string, now: number): number | undefined {
  const time = id[12] === "7" ? Number.parseInt(id.slice(0, 12), 16) : 0;
  return time > now - RETENTION && time < now + MARGIN ? time : undefined;
}

function windowsFor(ids: readonly string[], now: number): Window[] {
  const times = ids.flatMap((id) => timeIn(id, now) ?? []);
  const around =
    times.length > 0 ? [windowBetween(Math.min(...times) - MARGIN, Math.max(...times) + MARGIN)] : [];
  return [...around, { statsPeriod: "30d" }, { statsPeriod: "90d" }];
}

async function findBatch(api: Api, org: string, ids: readonly string[]): Promise<LogDetails[]> {
  const found: LogDetails[] = [];
  for (const range of windowsFor(ids, api.now())) {
    const missing = ids.filter((id) => !found.some((log) => log.id === id));
    if (missing.length > 0) found.push(...(await readLogDetails(api, org, missing, range)));
  }
  return found;
}

/** Those of the logs that exist, in any project of the org. */
export async function findLogs(api: Api, org: string, ids: readonly string[]): Promise<LogDetails[]> {
  const batches = Array.from({ length: Math.ceil(ids.length / IDS_PER_REQUEST) }, (_, index) =>
    findBatch(api, org, ids.slice(index * IDS_PER_REQUEST, (index + 1) * IDS_PER_REQUEST)),
  );
  return (await Promise.all(batches)).flat();
}
