import * as z from "zod/mini";
import { listOf, maybe, maybeBoolean, maybeString, number, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { type FetchPage, pagesOf } from "./paging.ts";
import { apiPath } from "./request.ts";

// Not loose, so that a key's secret can reach no output.
const Key = z.object({
  name: maybeString,
  isActive: maybeBoolean,
  dateCreated: maybeString,
  projectId: maybe(z.union([number, string])),
  dsn: z.object({ public: string }),
});

const keysPath = (org: string, project: string) => apiPath`/projects/${org}/${project}/keys/`;

/** The client keys of a project, or without one of the whole org. */
export function keyPages(
  api: Api,
  org: string,
  project: string | undefined,
): FetchPage<z.output<typeof Key>> {
  return project
    ? pagesOf(api, keysPath(org, project), Key, {})
    : pagesOf(api, apiPath`/organizations/${org}/project-keys/`, Key, { query: { project: -1 } });
}

/** The DSN of the project's first active key. */
export async function findDsn(api: Api, org: string, project: string): Promise<string | undefined> {
  const keys = await api.find(keysPath(org, project), listOf(Key), { query: { status: "active" } });
  return keys?.[0]?.dsn.public;
}

/** Whether one of the project's keys is this one. */
export async function hasKey(api: Api, org: string, project: string, publicKey: string): Promise<boolean> {
  const keys = await api.find(keysPath(org, project), listOf(Key));
  return keys?.some(({ dsn }) => dsn.public.includes(`//${publicKey}@`)) ?? false;
}
