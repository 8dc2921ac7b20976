import * as z from "zod/mini";
import { maybeBoolean, maybeString, number, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { type FetchPage, pagesOf } from "./paging.ts";
import { apiPath } from "./request.ts";

// Not loose, so that a key's secret can reach no output.
const Key = z.object({
  name: maybeString,
  isActive: maybeBoolean,
  dateCreated: maybeString,
  projectId: z.optional(z.union([number, string])),
  dsn: z.object({ public: string }),
});

/** The client keys of a project, or without one of the whole org. */
export function keyPages(
  api: Api,
  org: string,
  project: string | undefined,
): FetchPage<z.output<typeof Key>> {
  return project
    ? pagesOf(api, apiPath`/projects/${org}/${project}/keys/`, Key, {})
    : pagesOf(api, apiPath`/organizations/${org}/project-keys/`, Key, { query: { project: -1 } });
}
