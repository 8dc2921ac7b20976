import type { Host } from "../command/host.ts";
import { lookupsFile } from "../state/lookups.ts";
import { readState } from "../state/store.ts";

/** The orgs, and the projects as `org/project`, that earlier commands have come across. */
export function cachedTargets(host: Host): { orgs: string[]; projects: string[] } {
  const keys = readState(host, lookupsFile)
    .entries.filter(({ kind, expires }) => ["region", "project"].includes(kind) && expires > host.now())
    .map(({ key }) => key)
    // These came from a server, and bash puts them on the command line as they are.
    .filter((key) => /^\w[\w.-]*(\/\w[\w.-]*)?$/.test(key))
    .sort();
  return {
    orgs: [...new Set(keys.map((key) => key.replace(/\/.*/, "")))],
    projects: keys.filter((key) => key.includes("/")),
  };
}
