// The files that came with an issue's events.
import * as z from "zod/mini";
import { maybeString, type Page, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { apiError } from "./api-error.ts";
import { Attachment } from "./events.ts";
import { listPage, type PageRange } from "./paging.ts";
import { apiPath } from "./request.ts";

export const IssueAttachment = z.extend(Attachment, {
  event_id: string,
  type: maybeString,
  dateCreated: maybeString,
  sha1: maybeString,
});
export type IssueAttachment = z.output<typeof IssueAttachment>;

/** Newest first. A plan without attachments answers 404. */
export function listIssueAttachments(
  api: Api,
  org: string,
  issueId: string,
  { event, ...range }: PageRange & { event?: string },
): Promise<Page<IssueAttachment>> {
  const path = apiPath`/organizations/${org}/issues/${issueId}/attachments/`;
  return listPage(api, path, IssueAttachment, { ...range, query: { event_id: event } });
}

export async function downloadAttachment(
  api: Api,
  { org, project }: { org: string; project: string },
  { id, event_id: event, size }: IssueAttachment,
): Promise<Buffer> {
  const answer = await api.send(apiPath`/projects/${org}/${project}/events/${event}/attachments/${id}/`, {
    query: { download: 1 },
    file: { size: size ?? 0 },
  });
  if (answer.status !== 200) throw apiError(answer, await api.credential(org));
  return answer.bytes;
}
