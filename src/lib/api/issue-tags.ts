import * as z from "zod/mini";
import { listOf, maybeNumber, maybeString, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { apiPath } from "./request.ts";

export const IssueTag = z.looseObject({
  key: string,
  name: maybeString,
  totalValues: maybeNumber,
  uniqueValues: maybeNumber,
  topValues: listOf(
    z.looseObject({ value: maybeString, name: maybeString, count: maybeNumber, lastSeen: maybeString }),
  ),
});
export type IssueTag = z.output<typeof IssueTag>;

export function listIssueTags(
  api: Api,
  org: string,
  id: string,
  environment: readonly string[] = [],
): Promise<IssueTag[]> {
  return api.request(apiPath`/organizations/${org}/issues/${id}/tags/`, z.array(IssueTag), {
    query: { environment },
  });
}

export function getIssueTag(
  api: Api,
  org: string,
  id: string,
  key: string,
  environment: readonly string[] = [],
): Promise<IssueTag> {
  return api.request(apiPath`/organizations/${org}/issues/${id}/tags/${key}/`, IssueTag, {
    query: { environment },
  });
}
