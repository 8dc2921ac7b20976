import * as z from "zod/mini";
import { Attachment, Event } from "../api/events.ts";
import { Issue } from "../api/issues.ts";
import { Trace } from "../api/traces.ts";
import { boolean, string } from "../base/schema.ts";

export const IssueView = z.extend(Issue, {
  firstRelease: Event.shape.release,
  lastRelease: Event.shape.release,
  org: string,
  event: z.nullable(Event),
  trace: z.nullable(Trace),
  replayIds: z.array(string),
});
export type IssueView = z.output<typeof IssueView>;

export const EventView = z.extend(Event, {
  org: string,
  trace: z.nullable(Trace),
  attachments: z.array(Attachment),
});
export type EventView = z.output<typeof EventView>;

const mention = { shortId: z.nullable(string), id: string, title: string };

export const Merge = z.object({
  org: string,
  parent: z.object({ ...mention, url: z.nullable(string) }),
  children: z.array(z.object(mention)),
  dryRun: boolean,
});
export type Merge = z.output<typeof Merge>;
