import * as z from "zod/mini";
import { listOf, maybe, maybeString, string } from "../command/schema.ts";
import type { Api } from "./client.ts";
import { apiPath } from "./request.ts";

export const Event = z.looseObject({
  eventID: string,
  groupID: maybeString,
  projectID: maybeString,
  title: maybeString,
  message: maybeString,
  culprit: maybeString,
  platform: maybeString,
  dateCreated: maybeString,
  user: maybe(
    z.looseObject({ id: maybeString, email: maybeString, username: maybeString, ip_address: maybeString }),
  ),
  tags: listOf(z.looseObject({ key: string, value: string })),
  release: maybe(z.looseObject({ version: maybeString })),
  sdk: maybe(z.looseObject({ name: maybeString, version: maybeString })),
  contexts: maybe(
    z.looseObject({ trace: maybe(z.looseObject({ trace_id: maybeString, span_id: maybeString })) }),
  ),
  /** What the SDKs call extra data. */
  context: maybe(z.looseObject({})),
  /** The stack, breadcrumbs and request, each with a shape of its own: see `issue/entries.ts`. */
  entries: listOf(z.looseObject({ type: string, data: z.unknown() })),
});
export type Event = z.output<typeof Event>;

/**
 * `issueId` may be a short id, and `which` is `latest`, `oldest`, `recommended` or an event id.
 * An issue outlives its events, so there may be none.
 */
export function findIssueEvent(
  api: Api,
  org: string,
  issueId: string,
  which = "latest",
): Promise<Event | undefined> {
  return api.find(apiPath`/organizations/${org}/issues/${issueId}/events/${which}/`, Event);
}
