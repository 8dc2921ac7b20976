import * as z from "zod/mini";
import { maybe, maybeBoolean, maybeNumber, maybeString, string } from "../command/schema.ts";
import type { Api } from "./client.ts";
import { apiPath } from "./request.ts";

export const Issue = z.looseObject({
  id: string,
  shortId: maybeString,
  title: string,
  culprit: maybeString,
  permalink: maybeString,
  level: maybeString,
  status: maybeString,
  substatus: maybeString,
  priority: maybeString,
  platform: maybeString,
  project: maybe(z.looseObject({ id: string, slug: string })),
  count: maybeString,
  userCount: maybeNumber,
  firstSeen: maybeString,
  lastSeen: maybeString,
  isUnhandled: maybeBoolean,
});
export type Issue = z.output<typeof Issue>;

/** `id` may be a short id. The id of a merged issue gives the survivor. */
export function findIssue(api: Api, org: string, id: string): Promise<Issue | undefined> {
  return api.find(apiPath`/organizations/${org}/issues/${id}/`, Issue);
}
