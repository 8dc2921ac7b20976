import * as z from "zod/mini";
import { string } from "../base/schema.ts";
import { readState, type StateFile, type StateHost } from "./store.ts";

/** What `sentry cli defaults` stores, by key. */
export const defaultsFile: StateFile<{ defaults: Record<string, string> }> = {
  name: "defaults.json",
  version: 1,
  schema: z.object({ defaults: z.record(string, string) }),
  empty: { defaults: {} },
};

export function readDefaults(host: StateHost): Record<"org" | "project" | "url", string | null> {
  const { org = null, project = null, url = null } = readState(host, defaultsFile).defaults;
  return { org, project, url };
}
